import { defineSettings } from '@treadle/core';
import { typescriptWorkspace } from '@treadle/plugin-typescript';

export default defineSettings({ plugins: [typescriptWorkspace()] });

import { defineSettings } from '@treadle/core';

// This is a build of its own, and no part of the repository's.
export default defineSettings({});

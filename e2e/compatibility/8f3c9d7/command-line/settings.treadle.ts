import { defineSettings } from '@treadle/core';

export default defineSettings({ name: 'demo', include: ['lib'] });

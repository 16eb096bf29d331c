import { defineSettings } from '@treadle/core';

export default defineSettings({
  name: 'custom-tasks',
  include: ['app'],
});

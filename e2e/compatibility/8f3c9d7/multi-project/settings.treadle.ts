import { defineSettings } from '@treadle/core';

export default defineSettings({
  name: 'multi-project',
  include: ['app', 'libs/*'],
});

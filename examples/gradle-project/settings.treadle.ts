import { defineSettings } from '@treadle/core';

export default defineSettings({
  name: 'gradle-project',
  include: ['app'],
});

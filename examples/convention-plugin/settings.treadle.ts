import { defineSettings } from '@treadle/core';

export default defineSettings({
  name: 'convention-plugin',
  include: ['app', 'tool'],
});

import { defineSettings } from '@treadle/core';

export default defineSettings({
  name: 'full-stack',
  include: ['schema', 'server', 'web'],
});

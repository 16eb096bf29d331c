import { defineSettings } from '@treadle/core';
import { bookLayout } from '#buildSrc/book-layout';

export default defineSettings({ name: 'handbook', plugins: [bookLayout] });

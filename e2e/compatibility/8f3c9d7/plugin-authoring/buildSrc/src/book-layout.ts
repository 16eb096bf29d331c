import { defineSettingsPlugin } from '@treadle/core';
import { base } from '@treadle/plugin-base';

/** Makes a project of each chapter, and gives all projects the lifecycle tasks. */
export const bookLayout = defineSettingsPlugin('book-layout', () => ({
  include: ['chapters/*'],
  allProjects: [base],
}));

import { javaApplication, javaLibrary } from './java-templates.ts';
import { plugin } from './plugin-template.ts';
import type { Template } from './template.ts';
import { typescriptLibrary } from './typescript-template.ts';

/** By the value of `--type`. The first is the one that a terminal offers as the default. */
export const TEMPLATES: Readonly<Record<string, Template>> = {
  'java-application': javaApplication,
  'java-library': javaLibrary,
  'typescript-library': typescriptLibrary,
  plugin,
};

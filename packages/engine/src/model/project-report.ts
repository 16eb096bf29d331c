import { DefaultTask } from '@treadle/core';
import type { RegisteredTask } from '@treadle/core/host';

/** A task that reports on its project and those below. So its bare name selects it in the current project only. */
export class ProjectReport extends DefaultTask {}

export function isProjectReport({ type }: RegisteredTask): boolean {
  return type.prototype instanceof ProjectReport;
}

import type { ServiceDefinition } from '@treadle/core';

/** Stands for something that only one task can use at a time. */
export const printer: ServiceDefinition<{ pages: number }> = {
  id: 'printer',
  maxParallelUsages: 1,
  create: () => ({ pages: 0 }),
};

import { BuildError } from '@treadle/core';

/** The command line is wrong, not the build. */
export class UsageError extends BuildError {}

// The daemon serves the CLI of the same version. It is not public API.
export type { CommandContext, DaemonHost, RunCommand } from './server/host.ts';
export { serve } from './server/serve.ts';

export { type ApplicationHandles, application } from './application-plugin.ts';
export { CreateStartScripts } from './start-scripts/create-start-scripts.ts';

// Every command loads this first, so it loads next to nothing itself. It is not public API.
export { describeDaemons, stopDaemons } from './client/manage.ts';
export { runInDaemon } from './client/run-in-daemon.ts';

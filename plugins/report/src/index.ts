export { DirectoryReport } from './directory-report.ts';
export { type ReportHandles, report } from './report-plugin.ts';

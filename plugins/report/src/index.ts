export type { CoverageCheck } from './coverage/coverage-check.ts';
export type { CoverageReport } from './coverage/coverage-report.ts';
export type { CoverageSettings } from './coverage/settings.ts';
export type { DependencyReport } from './dependencies/dependency-report.ts';
export type { Sbom } from './dependencies/sbom.ts';
export { DirectoryReport } from './directory-report.ts';
export { type ReportHandles, report } from './report-plugin.ts';
export type { TestReport } from './tests/test-report.ts';

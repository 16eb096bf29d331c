import type { SourceLocation } from '@treadle/core';

export interface Finding {
  readonly severity: string;
  readonly location: SourceLocation;
  readonly message: string;
}

/** Reads Checkstyle's plain format: `[ERROR] /path/A.java:3:8: Unused import - java.util.List. [UnusedImports]`. */
export function findingsIn(report: string): Finding[] {
  const lines = report.matchAll(/^\[(ERROR|WARN|INFO)\] (.+?):(\d+)(?::(\d+))?: (.*)$/gm);
  return [...lines].map(([, severity = '', file = '', line, column, message = '']) => ({
    severity,
    location: { file, line: Number(line), column: column ? Number(column) : undefined },
    message,
  }));
}

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';

// Each run starts with nothing downloaded. Its tests share the downloads and javac's class archive, and nothing else.
export default function setup(project) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'treadle-tests-')));
  for (const shared of ['maven', 'jvm']) mkdirSync(join(scratch, shared));
  keepCertificatesForPackageManagers(join(scratch, 'certificates.pem'));
  project.provide('scratch', scratch);
  // Several times as fast as Node's own, on some hundred thousand files.
  return () => void execFileSync('rm', ['-rf', scratch]);
}

/** With extra certificates Node takes more than twice as long to start, and the tests start it thousands of times. */
function keepCertificatesForPackageManagers(file) {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  if (!extra) return;
  writeFileSync(file, [...new Set([...rootCertificates, readFileSync(extra, 'utf8')])].join('\n'));
  delete process.env.NODE_EXTRA_CA_CERTS;
  process.env.npm_config_cafile ??= file;
}

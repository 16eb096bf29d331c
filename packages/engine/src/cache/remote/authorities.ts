import { rootCertificates } from 'node:tls';
import type { BuildRequest } from '../../host/request.ts';

/** The certificates to trust, if a file adds to Node's. It is read for each build, so the daemon sees it change. */
export function authoritiesWith(
  caFile: string | undefined,
  { fileSystem, environment }: BuildRequest,
): string[] | undefined {
  if (!caFile) return undefined;
  const certificatesIn = (file: string | undefined): string[] =>
    (file &&
      fileSystem
        .readNow(file)
        ?.toString()
        .match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g)) ||
    [];
  const added = certificatesIn(caFile);
  if (added.length === 0) throw new Error(`'${caFile}' is missing or holds no certificate in PEM format`);
  return [...added, ...certificatesIn(environment.NODE_EXTRA_CA_CERTS), ...rootCertificates];
}

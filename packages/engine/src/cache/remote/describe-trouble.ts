import { errorCode, errorMessage } from '../../system/errors.ts';
import { Refusal } from './cache-server.ts';

const UNKNOWN_AUTHORITY = /SELF_SIGNED_CERT|^UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/;
const BY_CODE: Readonly<Record<string, string>> = {
  ECONNRESET: 'the connection broke',
  EPIPE: 'the connection broke',
  EPROTO: 'the server did not answer in HTTPS',
};

/** What went wrong and, if that is known, what to try. It goes after a colon. */
export function describeTrouble(error: unknown): string {
  // A name with several addresses fails once for each.
  const cause = error instanceof AggregateError ? error.errors[0] : error;
  const code = errorCode(cause) ?? '';
  const what = BY_CODE[code] ?? (code.startsWith('HPE_') ? 'the server did not answer in HTTP' : errorMessage(cause));
  const sentence = what.trim().replace(/\.?$/, '.');
  if (UNKNOWN_AUTHORITY.test(code)) {
    return `${sentence} Name a private authority's certificate in buildCache.remote.caFile or TREADLE_CACHE_CA_FILE.`;
  }
  const wantsLogin = cause instanceof Refusal && [401, 403].includes(cause.status);
  return wantsLogin ? `${sentence} Check TREADLE_CACHE_TOKEN, or TREADLE_CACHE_USERNAME and _PASSWORD.` : sentence;
}

import { hash } from 'node:crypto';

export const ALGORITHM = 'sha256';

export function hashText(content: string | Uint8Array): string {
  return hash(ALGORITHM, content, 'base64url');
}

export function hashData(data: unknown): string {
  return hashText(JSON.stringify(data ?? null));
}

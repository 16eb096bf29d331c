import { formatCents } from '@shop/money';

export interface Line {
  readonly quantity: number;
  readonly cents: number;
}

/** The last line of an invoice. */
export function total(lines: readonly Line[]): string {
  return `Total: ${formatCents(lines.reduce((sum, { quantity, cents }) => sum + quantity * cents, 0))}`;
}

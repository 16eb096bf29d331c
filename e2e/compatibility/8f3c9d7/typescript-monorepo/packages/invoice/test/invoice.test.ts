import { expect, test } from 'vitest';
import { total } from '../src/index.ts';

test('adds up the lines', () => {
  const thread = { quantity: 3, cents: 250 };
  const thimble = { quantity: 1, cents: 420 };
  expect(total([thread, thimble])).toBe('Total: €11.70');
});

import { equal } from 'node:assert/strict';
import { test } from 'node:test';
import { formatCents } from '@shop/money';

test('always shows two decimals', () => {
  equal(formatCents(250), '€2.50');
  equal(formatCents(0), '€0.00');
});

import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { findBrowser } from '../../scripts/programs/needed.js';

// Besides Playwright's own, which already turn off updates, sync and other background traffic.
const FLAGS = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND'];

let launching = null;
afterAll(async () => (await launching)?.close());

function findChromium() {
  const found = findBrowser();
  if (!found) throw new Error("These tests need Chromium or Google Chrome. 'npm test' installs it.");
  return found;
}

/**
 * Opens a file in headless Chromium, and returns Playwright's page. `options` are those of a browser context, such as
 * `colorScheme`. The test fails if the page logs an error or a warning, throws, opens a dialog, or asks for anything but
 * a file that exists. The tests of one file share a browser.
 */
export async function openPage(file, options = {}) {
  launching ??= chromium.launch({ executablePath: findChromium(), args: FLAGS });
  const context = await (await launching).newContext({
    viewport: { width: 1360, height: 900 },
    offline: true,
    ...options,
  });
  const troubles = [];
  context.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) troubles.push(`console: ${message.text()}`);
  });
  context.on('weberror', (thrown) => troubles.push(`thrown: ${thrown.error().stack}`));
  context.on('dialog', (dialog) => {
    troubles.push(`dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  context.on('request', (request) => {
    if (!request.url().startsWith('file:')) troubles.push(`request: ${request.url()}`);
  });
  context.on('requestfailed', (request) => troubles.push(`not loaded: ${request.url()}`));
  onTestFinished(async () => {
    await context.close();
    expect(troubles, `what went wrong in ${file}`).toEqual([]);
  });

  const page = await context.newPage();
  await page.goto(pathToFileURL(file).href);
  return page;
}

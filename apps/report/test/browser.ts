import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** The browser that TUNEPLAN_CHROMIUM names, or else one on PATH. */
export const browserPath =
  process.env.TUNEPLAN_CHROMIUM ??
  NAMES.flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
  ).find(existsSync);

if (!browserPath) {
  console.warn('Skipping the browser tests: put chromium on PATH, or set TUNEPLAN_CHROMIUM.');
}

export function launchBrowser() {
  return chromium.launch({
    executablePath: browserPath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}

/** Opens a page, and keeps what it asks for and every error, a breach of its policy included. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 1400 }, ...options });
  page.setDefaultTimeout(30_000);
  const requests = [];
  const errors = [];
  page.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(String(url));
  await drawn(page);
  return { page, requests, errors };
}

/** Charts draw in the frame after a change. */
export function drawn(page) {
  return page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

function findChromium() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM_PATH ?? onPath.find(existsSync);
  if (!found) throw new Error('These specs need Chromium. Put it on PATH, or name it in CHROMIUM_PATH.');
  return found;
}

/**
 * One headless Chromium for a spec file, closed after it. `open` takes a file's path or a loopback URL.
 * It gives Playwright's page, what the page threw or logged as an error, and the addresses that it asked for.
 */
export function useBrowser() {
  let launched;
  afterAll(async () => (await launched)?.close());

  async function open(address, options = {}) {
    launched ??= chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-sync'],
    });
    const page: Page = await (await launched).newPage(options);
    const errors = [];
    const requests = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(/^(https?|file|about):/.test(address) ? address : pathToFileURL(address).href);
    return { page, errors, requests };
  }
  return { open };
}

// Starts `nstar serve`, the program that the variable NSTAR names, and opens its page in headless Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { requirePackage } from './packages.js';

export const scenarios = fileURLToPath(new URL('../../scenarios', import.meta.url));
export const example = (name) => join(scenarios, `${name}.yaml`);

/** In milliseconds. Every wait is for a condition, so this only ends a test that has failed. */
const patience = 90_000;

function findChromium() {
  const names = [process.env.CHROMIUM ?? 'chromium', 'chromium-browser', 'google-chrome'];
  const folders = process.env.PATH.split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find(existsSync);
  if (!found) throw new Error('Chromium was not found; install it, or name it in the variable CHROMIUM');
  return found;
}

export function launchBrowser() {
  return requirePackage('playwright-core').chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

/** Calls `use` with the page, and then throws if that logged an error or asked for anything from elsewhere. */
export async function withPage(browser, words, use, contextOptions = {}) {
  const server = spawn(process.env.NSTAR, ['serve', '--quiet', ...words], { stdio: ['ignore', 'pipe', 'inherit'] });
  // Nothing may be awaited before this, or the end of a server that fails at once would be missed.
  const lines = createInterface(server.stdout);
  const [address] = await Promise.race([once(lines, 'line'), once(lines, 'close')]);
  if (!address) throw new Error('nstar serve printed no address');
  let context;
  try {
    context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...contextOptions });
    context.setDefaultTimeout(patience);
    const page = await context.newPage();
    const faults = [];
    page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.stack));
    context.on('request', (request) => request.url().startsWith(address) || faults.push(`asked for ${request.url()}`));
    await page.goto(address);
    try {
      await use(page);
    } catch (error) {
      faults.push(error.stack);
    }
    if (faults.length > 0) throw new Error(faults.join('\n'));
  } finally {
    server.kill();
    await context?.close();
  }
}

/** Waits until the text has this part, and the figures are the refined ones for it. */
export function settled(page, part = '') {
  return page.waitForFunction(
    (wanted) =>
      document.getElementById('text').value.includes(wanted) &&
      document.getElementById('summary').dataset.state === 'refined',
    part,
  );
}

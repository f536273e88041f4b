import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';

const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome'];

/** Keeps the browser itself off the network. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found =
    process.env.CHROMIUM_PATH ||
    PROGRAMS.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (found) return found;
  throw new Error('No Chromium is on the PATH. Install it, or set CHROMIUM_PATH to the program.');
}

/** A headless Chromium, which the caller closes. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: FLAGS });
}

export interface OpenPage {
  page: Page;
  /** Console errors and warnings, uncaught exceptions and dialogs, as they come. */
  errors: string[];
  /** The address of every request but the one for the file itself. */
  requests: string[];
}

/** Opens a file, or the address of a local server, in a new tab, and records what a well-behaved page does not do. */
export async function openFile(browser: Browser, path: string | URL): Promise<OpenPage> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const address = (typeof path === 'string' ? pathToFileURL(path) : path).href;
  const errors: string[] = [];
  const requests: string[] = [];
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) errors.push(message.text());
  });
  page.on('pageerror', (error) => errors.push(error.stack || error.message));
  page.on('dialog', (dialog) => {
    errors.push(`A dialog opened: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on('request', (request) => {
    if (request.url() !== address) requests.push(request.url());
  });
  await page.goto(address);
  return { page, errors, requests };
}

/** Gives the enclosing `describe` one browser, and returns a function that opens a file in it. */
export function useChromium(): (path: string | URL) => Promise<OpenPage> {
  let browser: Browser;
  before(async () => void (browser = await launchChromium()));
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  after(() => browser?.close());
  return (path) => openFile(browser, path);
}

import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { Sandbox } from '../../support/index.ts';

const MODULES = 320;
const HOSTILE = '</script><img src=x onerror="document.title=1">';
const PLACES = ['/usr/bin/chromium', '/usr/bin/chromium-browser', '/Applications/Chromium.app/Contents/MacOS/Chromium'];

let box: Sandbox;
let browser: Browser;
let page: Page;
const requests: string[] = [];
const errors: string[] = [];

const idOf = (number: number) => `com.example.group${number % 7}:part-${number}:2.0`;
const rows = () => page.locator('nav a:visible');
const pane = () => page.locator('section:visible');

beforeAll(async () => {
  box = await Sandbox.create();
  // A binary tree, in which one leaf is also asked for at a lower version, and another is large.
  for (let number = 1; number <= MODULES; number++) {
    const dependencies = [2 * number, 2 * number + 1].filter((child) => child <= MODULES).map(idOf);
    box.repo.module(idOf(number), {
      dependencies: number === 3 ? [...dependencies, idOf(320).replace('2.0', '1.0')] : dependencies,
      xml: `<licenses><license><name>${number === 5 ? HOSTILE.replaceAll('<', '&lt;') : 'MIT'}</name></license></licenses>`,
      ...(number === 200 && { jar: Buffer.alloc(3_000_000, 'PK') }),
    });
  }
  await box.dependOn(idOf(1)).ok('export html --output graph.html');

  const executablePath = process.env.CHROMIUM ?? PLACES.find(existsSync);
  if (!executablePath) throw new Error('this test needs Chromium: install it, or set CHROMIUM to its path');
  browser = await chromium.launch({ executablePath, args: ['--host-resolver-rules=MAP * ~NOTFOUND'] });
  page = await browser.newPage({ offline: true });
  page.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => errors.push(message.text()));
});

beforeEach(async () => {
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.goto('about:blank');
  requests.length = 0;
  await page.goto(pathToFileURL(box.path('graph.html')).href);
});

afterAll(async () => {
  await browser?.close();
  await box.dispose();
});

test('lists every module, and loads nothing but itself', async () => {
  expect(await rows().count()).toBe(MODULES);
  expect(await pane().locator('h2').innerText()).toContain('project');
  expect(requests).toHaveLength(1);
  expect(errors).toEqual([]);
});

test('a search leads to a module, its paths and on along them', async () => {
  await page.keyboard.press('/');
  await page.keyboard.type('PART-320 group5');
  expect(await page.locator('output').innerText()).toBe('1 of 320');
  await page.keyboard.press('Enter');
  await pane().getByRole('heading', { name: 'part-320' }).waitFor();
  expect(await pane().locator('li', { hasText: '→' }).allInnerTexts()).toEqual([
    'project → part-1 → part-3 → part-320 wanted 1.0',
    ['project', ...[1, 2, 5, 10, 20, 40, 80, 160, 320].map((number) => `part-${number}`)].join(' → '),
  ]);
  await pane().getByRole('link', { name: 'part-160' }).click();
  expect(await pane().locator('h2').innerText()).toBe('part-160 2.0');
  await page.goBack();
  expect(await pane().locator('h2').innerText()).toBe('part-320 2.0');
});

test('shows evictions, and sorts by size', async () => {
  await page.getByLabel('Order').selectOption('size');
  expect(await rows().first().innerText()).toMatch(/part-200.*3(\.0)? MB/s);
  await page.getByLabel('With evictions').check();
  expect(await rows().allInnerTexts()).toEqual([expect.stringContaining('part-320 2.0 replaces 1.0')]);
});

test('text from a repository stays text', async () => {
  await page.getByRole('searchbox').fill('onerror');
  await rows().click();
  expect(await pane().innerText()).toContain(HOSTILE);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.title()).toBe('Dependencies of project');
});

test('nothing sticks out on a narrow screen', async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  await rows().last().click();
  const overflow = '[...document.querySelectorAll("html, nav, main")].map((one) => one.scrollWidth - one.clientWidth)';
  expect(await page.evaluate(overflow)).toEqual([0, 0, 0]);
});

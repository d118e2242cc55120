import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { app as expressApp } from '../../examples/express-app.js';
import { app as koaApp } from '../../examples/koa-app.js';
import { listen } from '../support/hosts.js';

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to the path of a browser.');

const args = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const browser = await chromium.launch({ executablePath, args });
afterAll(() => browser.close());

const MARKUP = '"><img src=x id=injected>';
const file = (name, mimeType) => ({ name, mimeType, buffer: Buffer.from('x') });

describe.each([
  ['Express', expressApp],
  ['Koa', koaApp.callback()],
])('%s', (host, app) => {
  async function open(path, options = {}) {
    const { port } = await listen(app);
    const page = await browser.newPage({ viewport: { width: 720, height: 860 }, ...options });
    onTestFinished(() => page.close());
    await page.goto(`http://127.0.0.1:${port}${path}`);
    return page;
  }

  async function fillIn(page, { email, birthday, picture }) {
    await page.fill('#name', MARKUP);
    await page.fill('#email', email);
    await page.fill('#birthday', birthday);
    await page.check('[value=koa]');
    await page.setInputFiles('#picture', picture);
  }

  const wrong = { email: 'nobody', birthday: '2999-01-01', picture: file('a.txt', 'text/plain') };
  const messages = (page) => page.locator('.message').allTextContents();

  test("without scripts, the form comes back with what was typed and messages in the browser's language", async () => {
    const page = await open('/sign-up', { javaScriptEnabled: false, locale: 'de-DE' });
    await fillIn(page, wrong);
    const [response] = await Promise.all([page.waitForResponse('**/sign-up'), page.click('button')]);
    await page.waitForSelector('#email[aria-invalid=true]');
    expect([response.status(), response.headers()['content-language']]).toEqual([400, 'de']);
    expect([
      await page.inputValue('#name'),
      await page.inputValue('#birthday'),
      await page.isChecked('[value=koa]'),
      await page.isChecked('[value=spring]'),
    ]).toEqual([MARKUP, '2999-01-01', true, false]);
    expect(await page.locator('#injected').count()).toBe(0);
    const fromServer = await messages(page);
    expect(fromServer.map(Boolean)).toEqual([false, true, true, false, true, true]);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${host}.png`), fullPage: true });

    const scripted = await open('/sign-up', { locale: 'de-DE' });
    const posts = [];
    scripted.on('request', (request) => request.method() === 'POST' && posts.push(request));
    await fillIn(scripted, wrong);
    await scripted.click('button');
    expect([await messages(scripted), posts]).toEqual([fromServer, []]);
  });

  test('a valid form is accepted, and markup stays text', async () => {
    const page = await open('/sign-up');
    await fillIn(page, { email: 'a@example.com', birthday: '1990-01-31', picture: file('résumé.png', 'image/png') });
    await page.check('[name=terms]');
    await page.click('button');
    await page.waitForSelector('a');
    expect(await page.textContent('h1')).toBe(`Welcome, ${MARKUP}`);
    expect(await page.textContent('.lead')).toContain('résumé.png');
  });

  test('Swagger UI lists the routes', async () => {
    const page = await open('/docs');
    await page.waitForSelector('.opblock');
    expect(await page.locator('.opblock-summary-path').allTextContents()).toEqual(
      expect.arrayContaining(['/users', '/webhooks/push']),
    );
  });
});

import { createHmac } from 'node:crypto';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { config } from '../../examples/library/config.js';
import { database } from '../../examples/library/data/database.js';
import { springControllers } from '../../examples/spring/controllers.js';
import { libraryApps } from '../examples/library.js';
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

const languages = [
  {
    tag: 'en',
    base: '',
    labels: { title: 'Title', author: 'Author', shelf: 'Shelf', price: 'Price', acquiredOn: 'Date acquired' },
    poetry: 'Poetry',
    typed: { price: '1,024.50', acquiredOn: '3 Feb 2020' },
    shown: { price: '1024.50', acquiredOn: '3 Feb 2020' },
    listed: ['€1,024.50', 'Feb 3, 2020'],
    blankAuthor: 'Author is required.',
  },
  {
    tag: 'de',
    base: '/de',
    labels: { title: 'Titel', author: 'Verfasser', shelf: 'Regal', price: 'Preis', acquiredOn: 'Kaufdatum' },
    poetry: 'Lyrik',
    typed: { price: '1.024,50', acquiredOn: '03.02.2020' },
    shown: { price: '1024,50', acquiredOn: '03.02.2020' },
    listed: ['1.024,50\u00a0€', '03.02.2020'],
    blankAuthor: 'Verfasser ist ein Pflichtfeld.',
  },
];

/** A real PNG, 60 pixels wide. */
async function drawCover() {
  const page = await browser.newPage({ viewport: { width: 60, height: 90 } });
  await page.setContent('<html style="height:100%; background:linear-gradient(#e8a33d, #8c2f39)">');
  const buffer = await page.screenshot();
  await page.close();
  return { name: 'résumé.png', mimeType: 'image/png', buffer };
}
const cover = await drawCover();

/** Gives the status of the page that the form leads to. */
async function submit(page) {
  const [response] = await Promise.all([page.waitForNavigation(), page.click('form.card button')]);
  return response.status();
}

/** The last thing that describes each invalid field, which is what a screen reader says of it. */
async function errorsOn(page) {
  const errors = {};
  for (const field of await page.locator('[aria-invalid=true]').all()) {
    const id = (await field.getAttribute('aria-describedby')).split(' ').at(-1);
    errors[await field.getAttribute('name')] = await page.textContent(`#${id}`);
  }
  return errors;
}

describe.each(libraryApps(...springControllers()))('%s', (host, app) => {
  async function open(path, options = {}) {
    const { port } = await listen(app);
    const page = await browser.newPage({ viewport: { width: 960, height: 640 }, ...options });
    page.setDefaultTimeout(20_000);
    onTestFinished(() => page.close());
    await page.goto(`http://127.0.0.1:${port}${path}`);
    return page;
  }

  describe.each(languages)('in $tag', ({ tag, base, labels, poetry, typed, shown, listed, blankAuthor }) => {
    const field = (page, name) => page.getByLabel(labels[name], { exact: true });
    const valuesOn = async (page) => ({
      price: await field(page, 'price').inputValue(),
      acquiredOn: await field(page, 'acquiredOn').inputValue(),
    });

    async function fillIn(page, values) {
      for (const [name, value] of Object.entries(values)) await field(page, name).fill(value);
      await field(page, 'shelf').selectOption({ label: poetry });
      await page.setInputFiles('#picture', cover);
    }

    async function screenshot(page, name) {
      if (!process.env.SCREENSHOTS || host !== 'Express') return;
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${tag}.png`), fullPage: true });
    }

    async function addBook(title) {
      const page = await open('/', { locale: tag });
      await page.click('a.button');
      await fillIn(page, { title, author: 'Rainer Maria Rilke', ...typed });
      await submit(page);
      return page;
    }

    test('a new book is listed with its cover, and reloading adds no second one', async () => {
      const page = await addBook('Neue Gedichte');
      const row = page.locator('tbody tr').first();
      expect(await page.getAttribute('html', 'lang')).toBe(tag);
      expect(await page.getByRole('status').textContent()).toContain('Neue Gedichte');
      expect((await row.locator('td').allTextContents()).slice(1, 4)).toEqual([poetry, ...listed]);
      expect(await row.locator('img').evaluate((image) => image.naturalWidth)).toBe(60);
      await screenshot(page, 'list');
      const newest = await row.locator('a').getAttribute('href');
      await page.reload();
      expect(await row.locator('a').getAttribute('href')).toBe(newest);
    });

    test('a refused form comes back as it was typed, with each error beside its field', async () => {
      const page = await open(`${base}/books/new`, { javaScriptEnabled: false });
      await fillIn(page, { title: MARKUP, price: typed.price, acquiredOn: '30.02.2020' });
      expect(await submit(page)).toBe(422);
      expect(await errorsOn(page)).toEqual({
        author: blankAuthor,
        acquiredOn: expect.stringContaining(labels.acquiredOn),
      });
      expect(await valuesOn(page)).toEqual({ price: shown.price, acquiredOn: '30.02.2020' });
      expect([await field(page, 'title').inputValue(), await page.locator('#injected').count()]).toEqual([MARKUP, 0]);
      expect(await page.textContent('option:checked')).toBe(poetry);
      await screenshot(page, 'refused');
    });

    test('an edit starts from the stored book, and keeps what is not changed', async () => {
      const page = await addBook('Duineser Elegie');
      const row = page.locator('tbody tr').first();
      const before = await row.innerHTML();
      await row.locator('a').click();
      await page.waitForLoadState();
      expect(await valuesOn(page)).toEqual(shown);
      await screenshot(page, 'edit');
      await field(page, 'title').fill('Duineser Elegien');
      expect(await submit(page)).toBe(200);
      expect(await row.innerHTML()).toBe(before.replace('Elegie', 'Elegien'));
    });

    test("the page checks a form with the server's class, under a policy that forbids generated code", async () => {
      async function fillInWrongly(page) {
        await page.fill('#email', 'ada@localhost');
        await page.fill('#password', 'short');
        await page.fill('#confirmation', 'another');
      }
      const plain = await open(`${base}/sign-up`, { javaScriptEnabled: false });
      await fillInWrongly(plain);
      await submit(plain);
      const fromServer = await errorsOn(plain);
      expect(Object.keys(fromServer)).toEqual(['name', 'email', 'password', 'confirmation']);

      const page = await open(`${base}/sign-up`);
      await page.addInitScript(() => {
        globalThis.blocked = [];
        addEventListener('securitypolicyviolation', ({ blockedURI }) => globalThis.blocked.push(blockedURI));
      });
      await page.reload();
      const posts = [];
      page.on('request', (request) => request.method() === 'POST' && posts.push(request));
      await fillInWrongly(page);
      await page.click('button');
      expect([await errorsOn(page), posts]).toEqual([fromServer, []]);
      expect(await page.evaluate(() => [...new Set(globalThis.blocked)])).toEqual([]);
      await screenshot(page, 'sign-up');
    });

    test('a sign-up that is put right in the page is accepted', async () => {
      const page = await open(`${base}/sign-up`);
      await page.click('button');
      await page.fill('#name', 'Rea');
      await page.fill('#email', `${tag}@${host}.example.org`);
      for (const id of ['#password', '#confirmation']) await page.fill(id, 'a long password');
      expect(await errorsOn(page)).toEqual({});
      await submit(page);
      expect(new URL(page.url()).pathname).toBe(`${base}/sign-up/done`);
    });

    test('the list fits a telephone', async () => {
      const page = await open(`${base}/books`, { viewport: { width: 360, height: 640 } });
      await screenshot(page, 'narrow');
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    });
  });

  test('the other language opens the same page in its own spelling', async () => {
    const page = await open('/books/1/edit');
    await page.getByRole('link', { name: 'Deutsch' }).click();
    expect(await page.getByLabel('Preis').inputValue()).toBe('1250,50');
  });

  test('a picture past the limit of the whole request gets a page', async () => {
    const page = await open('/books/new');
    await page.setInputFiles('#picture', { ...cover, buffer: Buffer.alloc(11 * 2 ** 20) });
    expect([await submit(page), await page.textContent('.notice')]).toEqual([
      413,
      expect.stringContaining('too large'),
    ]);
  });

  test('Swagger UI says how to get a token, and every body that it fills in is accepted', async () => {
    const page = await open('/docs');
    await expect(page.locator('.info').textContent()).resolves.toContain('POST /api/tokens');
    const { paths } = await (await page.request.get(new URL('/openapi.json', page.url()).href)).json();
    const operations = Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
    );
    expect(operations.filter(({ summary }) => !summary)).toEqual([]);
    const authorize = (scheme, value) =>
      page.evaluate((given) => window.ui.preauthorizeApiKey(...given), [scheme, value]);

    async function tryOut({ path, method }) {
      const block = page.locator(`.opblock-${method}`, { has: page.locator(`[data-path="${path}"]`) });
      await block.locator('.opblock-summary-control').click();
      await block.locator('.try-out__btn').click();
      if (path.includes('webhooks')) {
        const body = await block.locator('textarea').inputValue();
        await authorize('signature', `sha256=${createHmac('sha256', config.webhookSecret).update(body).digest('hex')}`);
      }
      const answered = page.waitForResponse((response) => response.request().method() === method.toUpperCase());
      await block.locator('.execute').click();
      const answer = await answered;
      const text = answer.status() === 204 ? '' : await answer.text();
      expect(answer.ok() || `${method} ${path} ${answer.request().postData()}: ${text}`).toBe(true);
      return text;
    }

    await authorize('token', JSON.parse(await tryOut({ path: '/api/tokens', method: 'post' })).token);
    const others = operations.filter(({ path, requestBody }) => requestBody && path !== '/api/tokens');
    expect(others.length).toBeGreaterThan(5);
    for (const operation of others) await tryOut(operation);
    // The hosts share their data.
    database.exec("DELETE FROM loans WHERE bookId = 1; DELETE FROM members WHERE email = 'ada@example.com'");
    database.exec("UPDATE books SET price = '1250.50' WHERE id = 1");
  }, 240_000);

  test('Swagger UI lists the routes of the API', async () => {
    const page = await open('/docs');
    await page.waitForSelector('.opblock');
    const paths = await page.locator('.opblock-summary-path').allTextContents();
    expect(paths).toEqual(expect.arrayContaining(['/api/books/{id}', '/api/webhooks/returns']));
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, 'docs.png'), fullPage: true });
  });
});

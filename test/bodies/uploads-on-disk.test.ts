import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs, { existsSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Field, Int, ListOf, ModelAttribute } from 'bindwell';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { withDefaultLimits } from '../../src/core/limits.js';
import { readForm } from '../../src/web/bodies/form.js';
import { hosts } from '../support/hosts.js';
import { MULTIPART, exchangeOf, multipart, part } from './requests.js';

class Album {
  @Field(Int) year;
  @Field(ListOf(File)) photos;
}

const photo = (content) => part('name="photos"; filename="../a.png"', content, 'Content-Type: image/png');
const digest = (bytes) => createHash('sha256').update(new Uint8Array(bytes)).digest('hex');
const large = randomBytes(3_000_000);

/** A directory that does not exist yet. */
function place() {
  const parent = mkdtempSync(join(tmpdir(), 'bindwell-'));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  const directory = join(parent, 'deep', 'uploads');
  const files = () => (existsSync(directory) ? readdirSync(directory) : []);
  const holds = (count) => vi.waitFor(() => expect(readdirSync(directory)).toHaveLength(count), 10_000);
  return { parent, directory, files, holds };
}

function replaceWrites(replacement) {
  const spies = ['write', 'writev'].map((name) => {
    const real = fs[name];
    return vi.spyOn(fs, name).mockImplementation((...args) => replacement(() => real(...args), args.at(-1)));
  });
  const restore = () => spies.forEach((spy) => spy.mockRestore());
  onTestFinished(restore);
  return restore;
}

describe.each(hosts)('$name', (host) => {
  const serve = (directory, handler, limits?) =>
    host.route({ album: ModelAttribute(Album) }, { handler, options: { uploads: { directory }, limits } });

  test('a handler gets standard files, which are gone after the response', async () => {
    const { directory, holds } = place();
    const send = await serve(directory, ({ album }) =>
      Promise.all(
        album.photos.map(async (file) => [
          file.constructor === File && `${file.name} ${file.type} ${file.size}`,
          digest(await new Response(file.stream()).arrayBuffer()),
          digest(await file.slice(1, 4).arrayBuffer()),
        ]),
      ),
    );
    const contents = [large, Buffer.from('small'), Buffer.alloc(0)];
    expect((await send('/', multipart(...contents.map(photo)))).body).toEqual(
      contents.map((bytes) => [`a.png image/png ${bytes.length}`, digest(bytes), digest(bytes.subarray(1, 4))]),
    );
    await holds(0);
  });

  test.skipIf(process.platform === 'win32')("a file is private, and its name is not the client's", async () => {
    const { directory, files } = place();
    const send = await serve(directory, () =>
      files().map((name) => [name, statSync(join(directory, name)).mode & 0o777]),
    );
    expect((await send('/', multipart(photo('a')))).body).toEqual([
      [expect.stringMatching(/^bindwell-[\da-f-]{36}$/), 0o600],
    ]);
  });

  test.each([
    ['a field that does not bind', multipart(photo('a'), part('name="year"', 'x')), 400],
    ['a malformed part', multipart(photo('a'), part('name="a', 'x')), 400],
    ['a file that is too large', multipart(photo('a'), photo(large)), 413],
    ['a handler that throws', multipart(photo('a')), 500],
  ])('no file is left after %s', async (_, request, status) => {
    const { directory, holds } = place();
    const send = await serve(directory, () => Promise.reject(new Error('no')), { fileBytes: 2_000_000 });
    expect((await send('/', request)).status).toBe(status);
    await holds(0);
  });

  test.each([
    ['in the middle of a file', 1000, 1],
    ['while the handler runs', 0, 1],
    ['with a second request waiting on the connection', 0, 2],
  ])('no file is left by a client that leaves %s', async (_, missing, count) => {
    const { directory, holds } = place();
    const { port } = await serve(directory, () => new Promise(() => {}));
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    const body = missing ? photo('a') : multipart(photo('a')).body;
    const head = `POST / HTTP/1.1\r\nHost: x\r\nContent-Type: ${MULTIPART}\r\nContent-Length: ${body.length + missing}\r\n\r\n`;
    socket.write(`${head}${body}`.repeat(count));
    await holds(count);
    socket.destroy();
    await holds(0);
  });

  test('a directory that cannot be made is a server error, but only for a request with a file', async () => {
    const { parent, directory } = place();
    writeFileSync(join(parent, 'deep'), '');
    const send = await serve(directory, ({ album }) => album.year);
    for (const content of ['a', large]) expect((await send('/', multipart(photo(content)))).status).toBe(500);
    expect((await send('/', multipart(part('name="year"', '1')))).body).toBe(1);
  });

  test('a full disk is a server error that leaves no file, and the next upload works', async () => {
    const { directory, files } = place();
    const send = await serve(directory, ({ album }) => album.photos[0].size);
    const restore = replaceWrites((_, done) =>
      setImmediate(done, Object.assign(new Error('full'), { code: 'ENOSPC' })),
    );
    for (const content of ['a', large]) expect((await send('/', multipart(photo(content)))).status).toBe(500);
    expect(files()).toEqual([]);
    restore();
    expect((await send('/', multipart(photo(large)))).body).toBe(large.length);
  });
});

test('a slow disk holds the client up', async () => {
  const waiting = [];
  let isStalled = true;
  replaceWrites((write) => (isStalled ? waiting.push(write) : write()));
  let taken = 0;
  function* chunks() {
    yield photo('').subarray(0, -2);
    for (; taken < 150; taken++) yield Buffer.alloc(65_536);
    yield Buffer.from('\r\n--x--');
  }
  const { directory, holds } = place();
  const exchange = exchangeOf(chunks(), MULTIPART);
  const reading = readForm(exchange, { limits: withDefaultLimits(), expectedAt: () => 'file', uploads: { directory } });
  await vi.waitFor(() => expect(waiting).toHaveLength(1), 10_000);
  expect(taken).toBeLessThan(50);
  isStalled = false;
  waiting[0]();
  expect((await reading)[0].value.size).toBe(150 * 65_536);
  exchange.serverResponse.emit('close');
  await holds(0);
});

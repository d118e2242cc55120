import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { Agent, createServer, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { authorOf } from './author.js';
import { randomParsers } from './parsers.js';
import { randomRequest } from './requests.js';
import { randomRoute } from './routes.js';

const [ROUTES, REQUESTS] = [10, 200];
const PATIENCE_MS = 10_000;

/** An error takes some room however short its cause was, and the number of errors has a limit. */
const largestAnswer = (requestBytes, errors) => 1000 + 2 * requestBytes + 3000 * errors;

const builtIns = [Object, Array, Function, String, Map, Set].flatMap((type) => [type, type.prototype]);
const builtInKeys = () => builtIns.map((object) => Reflect.ownKeys(object).length).join();

const temporaryFiles = (directory) => readdirSync(directory).filter((name) => name.startsWith('bindwell-'));

/** A listener behind `problems()`, which tells `onError` of what it does not answer. */
function listenerOf(host, before, all, onError) {
  const routes = [...all.flatMap(({ other }) => other || []), ...all.filter(({ use }) => use)];
  const setUp = { routes, controllers: all.flatMap(({ controller }) => controller ?? []), problems: {} };
  const record = (_, next) => next().catch((error) => Promise.reject(onError(error)));
  if (host.family === 'koa') return host.listener({ ...setUp, before: [record, ...before] });
  return host.listener({ ...setUp, before }).use((error, _req, _res, next) => next(onError(error)));
}

function send(target, path, { body, headers, chunkBytes }) {
  const options = { ...target, path, headers, method: body ? 'POST' : 'GET', timeout: PATIENCE_MS };
  return new Promise((resolve) => {
    const fail = (error) => resolve({ status: 'no answer', text: error.message });
    const sending = request(options, (response) =>
      response.toArray().then((chunks) => resolve({ status: response.statusCode, text: chunks.join('') }), fail),
    );
    sending.on('timeout', () => sending.destroy(new Error('It hangs.')));
    // A host closes a connection after some errors, by when the next request may be on its way.
    const isStale = ({ code }) => sending.reusedSocket && code === 'ECONNRESET';
    const again = () => resolve(send({ ...target, agent: false }, path, { body, headers, chunkBytes }));
    sending.on('error', (error) => (isStale(error) ? again() : fail(error)));
    if (!body || !chunkBytes) return sending.end(body);
    for (let at = 0; at < body.length; at += chunkBytes) sending.write(body.subarray(at, at + chunkBytes));
    sending.end();
  });
}

function faultOf({ status, text }, requestBytes, error) {
  if (status === 'no answer') return `No answer: ${text}`;
  if (status >= 500) return `${status}: ${error?.stack ?? text}`;
  const errors = text.split('"message":').length - 1;
  const isOurs = text.startsWith('{');
  return isOurs && text.length > largestAnswer(requestBytes, errors) ? `A large answer: ${text}` : undefined;
}

/** A value as data, without the names of its classes. */
function dataOf(value) {
  if (value instanceof File) return { file: value.name, size: value.size };
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Symbol.iterator in value) return [Object.prototype.toString.call(value), ...Array.from(value, dataOf)];
  return new Map(Object.entries(value).map(([key, member]) => [key, dataOf(member)]));
}

const printed = (value) => inspect(dataOf(value), { depth: null, sorted: true, breakLength: Infinity, compact: true });

/**
 * Serves random routes on one host, and sends them random requests. The seed decides all of it, and `style` how the
 * program is written. Each exchange has all that the request led to: the answer, the objects and the number of lookups.
 */
export async function runRound(seed, style?) {
  const random = authorOf(seed, style);
  const seen = [];
  const host = hosts[seed % hosts.length];
  const directory = mkdtempSync(join(tmpdir(), 'bindwell-fuzz-'));
  // Runs that are compared have no parsers, since some make up names for files, or give files in the order of their ends.
  const [parsers, before] = style ? ['no parser', []] : randomParsers(random, host, directory);
  const routes = Array.from({ length: ROUTES }, (_, n) =>
    randomRoute(random, host, { name: `r${n}`, directory, seen }),
  );
  let lastError;
  const listener = listenerOf(host, before, routes, (error) => (lastError = error));
  const server = createServer({ maxHeaderSize: 1 << 20 }, listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const target = { host: '127.0.0.1', port: server.address().port, agent: new Agent({ keepAlive: true }) };
  const [exchanges, findings, keys] = [[], [], builtInKeys()];
  try {
    while (exchanges.length < REQUESTS) {
      const route = random.pick(routes);
      const [path, { body, headers }] = randomRequest(random, route);
      const chunkBytes = random.chance(0.15) ? 1 + random.below(60) : undefined;
      const sent = JSON.stringify({ path, headers, chunkBytes, body: body?.toString('latin1') });
      if (route.other) await send(target, `/other${path}`, { body, headers });
      random.lookups = seen.length = 0;
      const answer = await send(target, path, { body, headers, chunkBytes });
      // A host's own error page has a stack trace.
      const text = answer.text.startsWith('{') ? answer.text : '';
      const outcome = { status: answer.status, text, objects: printed(seen), lookups: random.lookups };
      exchanges.push({ route: route.description, sent, outcome });
      const fault = builtInKeys() === keys ? faultOf(answer, sent.length, lastError) : 'A prototype is polluted.';
      if (fault) findings.push({ seed, server: `${host.name}, ${parsers}`, route: route.description, sent, fault });
    }
    await vi.waitFor(() => assert.deepEqual(temporaryFiles(directory), [], `seed ${seed}`), PATIENCE_MS);
  } finally {
    target.agent.destroy();
    server.closeAllConnections();
    server.close();
    rmSync(directory, { recursive: true, maxRetries: 3 });
  }
  return { exchanges, findings };
}

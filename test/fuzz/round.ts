import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { Agent, createServer, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { randomParsers } from './parsers.js';
import { randomFrom } from './random.js';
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
function listenerOf(host, before, routes, onError) {
  const record = (_, next) => next().catch((error) => Promise.reject(onError(error)));
  if (host.family === 'koa') return host.listener({ before: [record, ...before], routes, problems: {} });
  return host.listener({ before, routes, problems: {} }).use((error, _req, _res, next) => next(onError(error)));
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

/** Serves random routes on one host, and sends them random requests. The seed decides all of it. */
export async function runRound(seed) {
  const random = randomFrom(seed);
  const host = hosts[seed % hosts.length];
  const directory = mkdtempSync(join(tmpdir(), 'bindwell-fuzz-'));
  const [parsers, before] = randomParsers(random, host, directory);
  const routes = Array.from({ length: ROUTES }, (_, n) => randomRoute(random, host, { name: `r${n}`, directory }));
  let lastError;
  const listener = listenerOf(host, before, routes, (error) => (lastError = error));
  const server = createServer({ maxHeaderSize: 1 << 20 }, listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const target = { host: '127.0.0.1', port: server.address().port, agent: new Agent({ keepAlive: true }) };
  const [statuses, findings, keys] = [[], [], builtInKeys()];
  try {
    while (statuses.length < REQUESTS) {
      const route = random.pick(routes);
      const [path, { body, headers }] = randomRequest(random, route);
      const chunkBytes = random.chance(0.15) ? 1 + random.below(60) : undefined;
      const sent = JSON.stringify({ path, headers, chunkBytes, body: body?.toString('latin1') });
      const answer = await send(target, path, { body, headers, chunkBytes });
      statuses.push(answer.status);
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
  return { statuses, findings };
}

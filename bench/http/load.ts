import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { figure, table } from '../report.js';
import { median } from '../timing.js';
import { workloads } from '../workloads.js';

const variants = [
  'JSON parser, no validation',
  'bindwell',
  'bindwell behind the JSON parser',
  'express-validator',
  'class-validator',
] as const;
export type Variant = (typeof variants)[number];

const [CONNECTIONS, STARTS, ROUNDS, ROUND_MS, WARM_UP_MS] = [16, 4, 20, 150, 3000];

const requests = workloads[0]!.inputs.map((input) => {
  const text = JSON.stringify(input);
  return Buffer.from(
    `POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: ${text.length}\r\n\r\n${text}`,
  );
});

/** Requests per second. Each connection sends its next request when it has the answer to the last. */
async function load(port: number, milliseconds: number): Promise<number> {
  const start = performance.now();
  let answered = 0;
  const connections = Array.from({ length: CONNECTIONS }, () => {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true }, () => socket.write(requests[0]!));
    let received = '';
    socket.on('data', (chunk) => {
      if (!(received += chunk.toString('latin1')).endsWith('{"ok":true}'))
        return assert(!/^HTTP\/1.1 [^2]/.test(received), received);
      received = '';
      answered++;
      if (performance.now() - start < milliseconds) socket.write(requests[answered % requests.length]!);
      else socket.destroy();
    });
    return once(socket, 'close');
  });
  await Promise.all(connections);
  return (answered * 1000) / (performance.now() - start);
}

/** The rate of each variant in each round, from one set of servers. */
async function measureRounds(host: string): Promise<number[][]> {
  const children = variants.map((variant) =>
    fork(new URL('server.js', import.meta.url), [host, variant], { execArgv: [] }),
  );
  try {
    const ports = await Promise.all(children.map(async (child) => (await once(child, 'message'))[0] as number));
    for (const [index, port] of ports.entries()) {
      const { status } = await fetch(`http://127.0.0.1:${port}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: '{}',
      });
      assert.equal(status, index === 0 ? 200 : 400);
      await load(port, WARM_UP_MS);
    }
    const rounds: number[][] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const rates: number[] = [];
      for (const index of ports.map((_, turn) => (turn + round) % ports.length))
        rates[index] = await load(ports[index]!, ROUND_MS);
      rounds.push(rates);
    }
    return rounds;
  } finally {
    for (const child of children) child.kill();
  }
}

/** Two processes with the same code can differ by several percent for as long as they live, so there are several starts. */
async function measureHost(host: string): Promise<string[]> {
  const rounds: number[][] = [];
  for (let start = 0; start < STARTS; start++) rounds.push(...(await measureRounds(host)));
  return variants.map((_, index) => {
    const share = median(rounds.map((rates) => rates[index]! / rates[0]!));
    return `${figure(median(rounds.map((rates) => rates[index]!)))} (${Math.round(share * 100)}%)`;
  });
}

export async function measureHttp(): Promise<string> {
  const columns = [await measureHost('Express'), await measureHost('Koa')];
  return table(
    ['requests per second', 'Express', 'Koa'],
    variants.map((variant, row) => [variant, ...columns.map((column) => column[row]!)]),
  );
}

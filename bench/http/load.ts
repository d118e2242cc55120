import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { postTo } from '../client.js';
import { options, selected } from '../options.js';
import { figure, table } from '../report.js';
import { startServer } from '../server-process.js';
import { median } from '../timing.js';
import { workloadNamed } from '../workloads.js';
import { type Host, routes } from './variants.js';

type Route = (typeof routes)[number];

const [CONNECTIONS, ROUND_MS] = [16, 100];
const [STARTS, ROUNDS, WARM_UP_MS] = options.quick ? [1, 3, 300] : [3, 15, 2000];

const requestsTo: Record<Route['id'], Buffer[]> = {
  json: workloadNamed('flat').inputs.map((input) => {
    const text = JSON.stringify(input);
    return Buffer.from(
      `POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: ${text.length}\r\n\r\n${text}`,
    );
  }),
  query: workloadNamed('query').inputs.map((input) =>
    Buffer.from(`GET /?${new URLSearchParams({ ...input })} HTTP/1.1\r\nHost: localhost\r\n\r\n`),
  ),
};

/** Requests per second. Each connection sends its next request when it has the answer to the last. */
async function load(port: number, requests: readonly Buffer[], milliseconds: number): Promise<number> {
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
async function measureRounds(host: Host, { id, variants }: Route): Promise<number[][]> {
  const script = new URL('server.js', import.meta.url);
  const servers = await Promise.all(variants.map((variant) => startServer(script, { host, route: id, variant })));
  try {
    for (const [index, { port }] of servers.entries()) {
      const { status } = await postTo(port, '/', { 'content-type': 'application/json' }, [Buffer.from('{}')]);
      assert.equal(status, variants[index]!.checker ? 400 : 200);
      await load(port, requestsTo[id], WARM_UP_MS);
    }
    const rounds: number[][] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const rates: number[] = [];
      for (const index of servers.map((_, turn) => (turn + round) % servers.length))
        rates[index] = await load(servers[index]!.port, requestsTo[id], ROUND_MS);
      rounds.push(rates);
    }
    return rounds;
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

/** Two processes with the same code can differ by several percent for as long as they live, so there are several starts. */
async function measureHost(host: Host, route: Route): Promise<string[]> {
  const rounds: number[][] = [];
  for (let start = 0; start < STARTS; start++) rounds.push(...(await measureRounds(host, route)));
  return route.variants.map((_, index) => {
    const share = median(rounds.map((rates) => rates[index]! / rates[0]!));
    return `${figure(median(rounds.map((rates) => rates[index]!)))} (${Math.round(share * 100)}%)`;
  });
}

export async function measureHttp(): Promise<string> {
  const rows: string[][] = [];
  for (const route of selected(routes)) {
    const columns = [await measureHost('Express', route), await measureHost('Koa', route)];
    rows.push(
      ...route.variants.map(({ title }, row) => [`${route.title}: ${title}`, ...columns.map((column) => column[row]!)]),
    );
  }
  return table(['requests per second', 'Express', 'Koa'], rows);
}

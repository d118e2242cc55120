// Both ends of a server that runs in a process of its own, on loopback.
import { type ChildProcess, fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { type RequestListener, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { cpuTime } from './timing.js';

/** On Linux, `maxRSS` starts at the size of the parent, which may hold large bodies. */
function peakMemory(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))![1]) * 1024;
}

export interface Usage {
  /** Milliseconds on a processor, in all threads. */
  readonly cpu: number;
  /** The most resident memory so far, in bytes. */
  readonly peak: number;
}

/** The server's end: listens, tells the parent the port, and answers each message with its usage. */
export function serveParent(listener: RequestListener): void {
  const server = createServer({ keepAliveTimeout: 600_000 }, listener);
  server.listen(0, '127.0.0.1', () => process.send!((server.address() as AddressInfo).port));
  process.on('message', () => process.send!({ cpu: cpuTime(), peak: peakMemory() }));
  process.on('disconnect', () => process.exit());
}

export interface ServerProcess {
  readonly port: number;
  usage(): Promise<Usage>;
  /** Ends the process, and gives what it wrote to its standard error. */
  stop(): Promise<string>;
}

/** The parent's end. `settings` reaches the script as JSON, in the variable `BENCH_SERVER`. */
export async function startServer(script: URL, settings: unknown, execArgv: string[] = []): Promise<ServerProcess> {
  const env = { ...process.env, BENCH_SERVER: JSON.stringify(settings) };
  const child: ChildProcess = fork(script, { env, execArgv, stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
  let printed = '';
  child.stderr!.on('data', (chunk) => (printed += chunk));
  const closed = new Promise<string>((resolve) => child.on('close', () => resolve(printed)));
  const nextMessage = <T>(): Promise<T> =>
    new Promise((resolve, reject) => {
      child.once('message', resolve);
      void closed.then(() => reject(new Error(`The server has ended.\n${printed}`)));
    });
  return {
    port: await nextMessage<number>(),
    usage() {
      // If the server has gone, nextMessage says so.
      child.send('usage', () => {});
      return nextMessage();
    },
    stop() {
      child.kill('SIGKILL');
      return closed;
    },
  };
}

export const serverSettings = <T>(): T => JSON.parse(process.env.BENCH_SERVER!);

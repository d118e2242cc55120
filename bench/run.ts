import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { built } from './builds.js';
import { USAGE, options, partNames } from './options.js';

interface Part {
  /** Gives Markdown. */
  measure(): Promise<string>;
  readonly nodeFlags?: readonly string[];
}

const parts: Record<string, Part> = {
  requests: { measure: async () => (await import('./requests/measure.js')).measureRequests() },
  features: { measure: async () => (await import('./features/measure.js')).measureFeatures() },
  parsed: { measure: async () => (await import('./requests/measure.js')).measureParsed() },
  peers: { measure: async () => (await import('./peers.js')).measurePeers() },
  http: { measure: async () => (await import('./http/load.js')).measureHttp() },
  scaling: {
    measure: async () => (await import('./scaling.js')).measureScaling(),
    nodeFlags: ['--min-semi-space-size=128', '--max-semi-space-size=128'],
  },
  overheads: { measure: async () => (await import('./overheads.js')).measureOverheads() },
  cost: { measure: async () => (await import('./cost/measure.js')).measureCost() },
  uploads: { measure: async () => (await import('./uploads/measure.js')).measureUploads() },
  types: { measure: async () => (await import('./type-checking.js')).measureTypeChecking() },
  footprint: { measure: async () => (await import('./footprint.js')).measureFootprint() },
};

/** Each part has a process of its own, so that none inherits another's heap or compiled code. */
function runPart(name: string): string | undefined {
  const args = ['--expose-gc', ...(parts[name]!.nodeFlags ?? []), fileURLToPath(import.meta.url)];
  const { status, stdout } = spawnSync(process.execPath, [...args, ...process.argv.slice(2), `--part=${name}`], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return status === 0 ? stdout : undefined;
}

/** The manual has the table of one part only. */
function writeSection(name: string, results: string): void {
  const page = built('../../docs/performance.md');
  const text = readFileSync(page, 'utf8');
  const section = new RegExp(`(?<=<!-- ${name} -->\\n)[^]*?(?=<!-- /${name} -->)`);
  writeFileSync(
    page,
    text.replace(section, () => results),
  );
}

function runParts(names: readonly string[]): void {
  const unknown = names.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(parts).join(', ')}.`);
  if (options.write && options.only) throw new Error('--write needs all the rows, so leave out --only.');
  for (const name of names) {
    const results = runPart(name);
    console.log(results ?? `The part "${name}" failed.\n`);
    if (results === undefined) process.exitCode = 1;
    else if (options.write) writeSection(name, results);
  }
}

if (options.help) console.log(`${USAGE}\n\nThe parts are ${Object.keys(parts).join(', ')}.`);
else if (options.loop) await (await import('./requests/measure.js')).loopOne(options.loop);
else if (options.part) console.log(await parts[options.part]!.measure());
else runParts(partNames.length > 0 ? partNames : Object.keys(parts));

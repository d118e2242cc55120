// npm run bench [-- peers scaling http overheads] [-- --write]
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, part: { type: 'string' } },
});
const docs = (name: string): URL => new URL(`../../../docs/${name}`, import.meta.url);

const parts: Record<string, () => Promise<string>> = {
  async peers() {
    const { comparePeers, peersTable } = await import('./peers.js');
    const rows = await comparePeers();
    writeFileSync(
      values.write ? docs('benchmark.svg') : new URL('../benchmark.svg', import.meta.url),
      (await import('./chart.js')).chart(rows),
    );
    return `${peersTable(rows)}\n\nNode ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model.trim()}.`;
  },
  scaling: async () => (await import('./scaling.js')).measureScaling(),
  http: async () => (await import('./http/load.js')).measureHttp(),
  overheads: async () => (await import('./overheads.js')).measureOverheads(),
};

/** Each part has a process of its own, so that none inherits another's heap or compiled code. */
function runPart(name: string): string {
  if (!parts[name]) throw new Error(`There is no part "${name}". The parts are ${Object.keys(parts).join(', ')}.`);
  const flags = [
    '--expose-gc',
    ...(name === 'scaling' ? ['--min-semi-space-size=128', '--max-semi-space-size=128'] : []),
  ];
  const args = [...flags, fileURLToPath(import.meta.url), `--part=${name}`, ...(values.write ? ['--write'] : [])];
  return execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

if (values.part) {
  console.log(await parts[values.part]!());
} else {
  for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) {
    const results = runPart(name);
    console.log(results);
    if (!values.write) continue;
    const section = new RegExp(`(<!-- ${name} -->\\n)[^]*?(<!-- /${name} -->)`);
    writeFileSync(
      docs('performance.md'),
      readFileSync(docs('performance.md'), 'utf8').replace(section, `$1${results}$2`),
    );
  }
}

// Runs the workspaces of real packages, or those that are named, against what `npm pack` makes of the built package.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = dirname(fileURLToPath(import.meta.url));
const named = process.argv.slice(2);
const workspaces = named.length > 0 ? named : readdirSync(here).filter((name) => !name.includes('.'));
const npm = (cwd, ...args) => execFileSync('npm', [...args, '--no-audit', '--no-fund'], { cwd, stdio: 'inherit' });

const packed = mkdtempSync(join(tmpdir(), 'bindwell-'));
try {
  npm(packed, 'pack', '--ignore-scripts', '--silent', join(here, '../..'));
  for (const workspace of workspaces) {
    // The lock file pins every other package.
    npm(join(here, workspace), 'install', '--no-save', join(packed, readdirSync(packed)[0]));
    npm(join(here, workspace), 'test');
  }
} finally {
  rmSync(packed, { recursive: true });
}

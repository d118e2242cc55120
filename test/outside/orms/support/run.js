// Compiles the entities and the manual's recipes, starts PostgreSQL in this process, and runs the tests against it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { writeRecipes } from './recipes.js';

// ../run.js installs the packed package. Without it, the repository's own build is tested.
if (!existsSync('node_modules/bindwell')) symlinkSync('../../../..', 'node_modules/bindwell');

for (const folder of ['build', 'generated']) rmSync(folder, { recursive: true, force: true });
// Generating Prisma's client needs no schema engine, but Prisma downloads one unless it is given a path.
const offline = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
execFileSync('prisma', ['generate'], { env: offline, stdio: 'inherit' });
writeRecipes();
execFileSync('tsc', { stdio: 'inherit' });

const db = await PGlite.create();
await db.exec(readFileSync('support/tables.sql', 'utf8'));
const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 20 });
await server.start();

const named = process.argv.slice(2);
const files = named.length > 0 ? named : readdirSync('.').filter((name) => name.endsWith('.test.js'));
// East of Greenwich, a driver's local midnight is the day before in UTC.
const shared = {
  ...process.env,
  TZ: 'Europe/Berlin',
  DATABASE_URL: `postgres://postgres@${server.getServerConn()}/postgres`,
};
for (const variant of [{}, { DECLARE_ON_ENTITY: '1' }, { BINDWELL_INTERPRET: '1' }]) {
  console.log('With', variant);
  const options = ['--test', '--test-concurrency=1', '--test-reporter=spec'];
  const tests = spawn(process.execPath, [...options, ...files], { env: { ...shared, ...variant }, stdio: 'inherit' });
  const [code] = await once(tests, 'exit');
  if (code !== 0) process.exitCode = 1;
}
await server.stop();
await db.close();

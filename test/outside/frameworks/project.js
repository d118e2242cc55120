import { execFile, spawn } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';

const here = dirname(fileURLToPath(import.meta.url));
const pages = ['frameworks', 'setup'].map((name) => readFileSync(join(here, `../../../docs/${name}.md`), 'utf8'));

/** The manual's code blocks whose first line is a comment with a file's name. */
const recipes = new Map(
  [...pages.join('').matchAll(/^```\w+\n((?:\/\/|#) (\S+)\n[^]*?)^```/gm)].map(([, code, name]) => [name, code]),
);

export function recipe(name) {
  if (!recipes.has(name)) throw new Error(`The manual has no ${name}.`);
  return recipes.get(name);
}

const { NODE_TEST_CONTEXT: _, ...inherited } = process.env;
const env = {
  ...inherited,
  NEXT_TELEMETRY_DISABLED: '1',
  NO_COLOR: '1',
  PATH: join(here, 'node_modules/.bin') + delimiter + process.env.PATH,
};

/** A user's project, made of the manual's `names` and of `files`. It finds its packages in this workspace. */
export function createProject(title, names, files = {}) {
  const folder = join(here, 'projects', title);
  rmSync(folder, { recursive: true, force: true });
  function write(name, content) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  for (const name of names) write(name, recipe(name));
  for (const [name, content] of Object.entries({ 'package.json': { type: 'module' }, ...files })) write(name, content);
  return {
    folder,
    write,
    load: (name) => import(pathToFileURL(join(folder, name))),
    /** Gives all that a shell command prints. If it fails, that is the error's message. */
    async run(command) {
      const outcome = await promisify(execFile)('sh', ['-c', command], { cwd: folder, env }).catch((error) => error);
      if (outcome instanceof Error) throw new Error(`${command}\n${outcome.stdout}${outcome.stderr}`);
      return (outcome.stdout + outcome.stderr).trim();
    },
    /** Starts a server until the test ends, and gives the address that it prints. */
    start(test, command) {
      const child = spawn('sh', ['-c', command], { cwd: folder, env, detached: true });
      test.after(() => void (child.exitCode ?? process.kill(-child.pid, 'SIGKILL')));
      return new Promise((started, failed) => {
        let printed = '';
        for (const stream of [child.stdout, child.stderr]) {
          stream.on('data', (chunk) => {
            const address = /http:\/\/127\.0\.0\.1:[1-9]\d*(?=\D)/.exec((printed += chunk));
            if (address) started(address[0]);
          });
        }
        child.on('exit', () => failed(new Error(printed)));
      });
    },
  };
}

export const tsconfig = (options = {}) => ({
  compilerOptions: {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    declaration: true,
    skipLibCheck: true,
    types: ['node'],
    outDir: 'out',
    ...options,
  },
});

export async function post(url, body) {
  const headers = { 'Content-Type': 'application/json' };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) });
  return [response.status, await response.json()];
}

/** A page in Chromium, until the test ends. `errors` has what its scripts throw. */
export async function openPage(test, url) {
  const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic', '--no-proxy-server'] });
  test.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(url);
  return { page, errors };
}

export const ADA = { name: 'Ada', age: 36, password: 'difference-engine' };

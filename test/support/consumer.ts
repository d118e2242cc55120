import { execFile, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

const locked = JSON.parse(readFileSync('package-lock.json', 'utf8')).packages;

/** The tools are the checkout's; all that the code under test imports is installed in the project. */
export const tool = (path) => resolve('node_modules', path);

/** A user's project outside the checkout. */
export function createProject(folder = mkdtempSync(join(tmpdir(), 'bindwell-'))) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(?:VITEST|npm_(?:package|lifecycle|config_local_prefix))/.test(name),
    ),
  );
  function write(name, content) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  async function run(command, ...args) {
    try {
      return (await promisify(execFile)(command, args, { cwd: folder, env })).stdout.trim();
    } catch (error) {
      throw new Error(`${[command, ...args].join(' ')}\n${error.stdout}${error.stderr}`, { cause: error });
    }
  }
  if (!existsSync(join(folder, 'package.json'))) write('package.json', { type: 'module', private: true });
  return {
    folder,
    write,
    run,
    node: (...args) => run(process.execPath, ...args),
    install: (source, ...names) =>
      run(
        'npm',
        'install',
        '--prefer-offline',
        '--no-audit',
        '--no-fund',
        source,
        ...names.map((name) => `${name}@${locked[`node_modules/${name}`].version}`),
      ),
    /** Starts a server until the test ends. Gives what it has printed, once that matches `ready`. */
    start(ready, command, args, cwd = folder) {
      const child = spawn(command, args, { cwd, env: { ...env, PORT: '0' }, detached: true });
      onTestFinished(() => void (child.exitCode ?? process.kill(-child.pid)));
      return new Promise((started, failed) => {
        let printed = '';
        for (const stream of [child.stdout, child.stderr])
          stream.on('data', (chunk) => ready.test((printed += chunk)) && started(printed));
        child.on('exit', () => failed(new Error(printed)));
      });
    },
  };
}

export const tsconfig = (include, options = {}) => ({
  compilerOptions: {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    rootDir: '.',
    outDir: 'out',
    ...options,
  },
  include,
});

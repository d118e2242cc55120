import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { config } from '../../examples/library/config.js';
import { librarian } from '../../examples/library/data/seed.js';
import { createProject, tool, tsconfig } from '../support/consumer.js';
import { listen } from '../support/hosts.js';
import { libraryApps } from './library.js';

const { default: generate, astToString } = createRequire(resolve('test/older-peers/package.json'))(
  'openapi-typescript',
);

describe.each(libraryApps())('%s', (_, app) => {
  test('a client that is generated from the document compiles under strict, and drives the API', async () => {
    const send = await listen(app);
    // Under node_modules, the client finds openapi-fetch.
    mkdirSync('node_modules/.cache', { recursive: true });
    const project = createProject(mkdtempSync(resolve('node_modules/.cache/library-')));
    onTestFinished(() => rmSync(project.folder, { recursive: true }));
    project.write('api.ts', astToString(await generate((await send('/openapi.json')).body)));
    project.write('client.ts', readFileSync('test/examples/library-client.ts', 'utf8'));
    project.write('tsconfig.json', tsconfig(['client.ts']));
    await project.node(tool('typescript/bin/tsc'));

    const args = [`http://127.0.0.1:${send.port}`, librarian.email, librarian.password, config.webhookSecret];
    expect(JSON.parse(await project.node('out/client.js', ...args))).toEqual({
      members: ['Unauthorized', 'librarian', 'reader'],
      books: ['Odes', '7.50', 'poetry', null, 'price', true],
      loans: ['OnLoan', true, 204, null],
    });
  });
});

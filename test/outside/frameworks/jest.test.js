import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, tsconfig } from './project.js';

const SPEC = `
import { expect, test } from '@jest/globals';
import { Field, Past, RequestBody, Valid, createBinder } from 'bindwell';
import 'bindwell/class-validator';
import { bind } from 'bindwell/express';
import { toJsonSchema } from 'bindwell/openapi';
import { Exclude } from 'class-transformer';
import { IsInt } from 'class-validator';
import express from 'express';
import { statSync } from 'node:fs';
import { User } from './user.js';

test('a route binds and refuses', async () => {
  const app = express().post('/', bind({ user: RequestBody(User, Valid()) }), (_, res) => res.json(res.locals.args.user));
  const server = app.listen(0, '127.0.0.1');
  await new Promise((listening) => server.on('listening', listening));
  const url = 'http://127.0.0.1:' + Object(server.address()).port;
  const send = (age: number) => {
    const body = JSON.stringify({ name: 'Ada', age, password: 'difference-engine' });
    return fetch(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body });
  };
  const statuses = [(await send(36)).status, (await send(17)).status];
  server.close().closeAllConnections();
  expect(statuses).toEqual([200, 400]);
});

test('the entry points share their declarations', () => {
  class Old { @IsInt() count!: number; @IsInt() @Exclude() rank?: number; }
  expect({ ...createBinder(Old)({ count: '1', rank: 1 }).target }).toEqual({ count: 1 });
  expect(toJsonSchema(User).required).toEqual(['name', 'age', 'password']);
  expect(require('bindwell/koa').bind({ user: RequestBody(User, Valid()) })).toBeInstanceOf(Function);
});

test("values that Node made, outside Jest's realm, bind", () => {
  class Entry { @Field(Date) @Past() at!: Date; @Field(User) @Valid() by!: User; }
  const by = structuredClone({ name: 'Ada', age: 36, password: 'difference-engine' });
  expect(createBinder(Entry, Valid())({ at: statSync(__filename).mtime, by }).allErrors).toEqual([]);
});`;

test('Jest runs a CommonJS project', async () => {
  const project = createProject('jest', ['user.ts', 'jest.config.js'], {
    'package.json': { type: 'commonjs' },
    'user.spec.ts': SPEC,
    'tsconfig.json': tsconfig({ module: 'commonjs', esModuleInterop: true, experimentalDecorators: true }),
  });
  assert.match(await project.run('jest'), /Tests: +3 passed, 3 total/);
});

import { createRequire } from 'node:module';
import {
  Controller,
  ExceptionHandler,
  GetMapping,
  Int,
  MethodArgumentNotValidError,
  Params,
  RequestParam,
} from 'bindwell';
import * as onExpress from 'bindwell/express';
import * as onKoa from 'bindwell/koa';
import Koa from 'koa';
import compose from 'koa-compose';
import mountUnder from 'koa-mount';
import { describe, expect, test } from 'vitest';
import { listen } from '../support/hosts.js';

const older = createRequire(new URL('../older-peers/package.json', import.meta.url));

@Controller('/items')
class Items {
  @GetMapping('', { status: 201 }) @Params({ id: RequestParam(Int) }) async find(id) {
    if (id === 0) throw Object.assign(new Error('none'), { status: 410, expose: true });
    return { id };
  }
}

class Errors {
  @ExceptionHandler(MethodArgumentNotValidError) invalid() {
    return 'advised';
  }
}

function withAsyncErrors(seen, options?) {
  older('express-async-errors');
  const app = older('express')().set('env', 'test');
  app.use('/api', onExpress.bind({ page: RequestParam(Int, { default: 1 }) }, { onError: 'throw' }));
  const router = older('express').Router();
  onExpress.mount(router, new Items());
  app.use('/api', router, onExpress.problems(options));
  return app.use((error, _req, _res, next) => (seen.push(error.message), next(error)));
}

function composed(seen, options?) {
  const inner = new Koa();
  onKoa.mount(inner, new Items());
  const paged = onKoa.bind({ page: RequestParam(Int, { default: 1 }) }, { onError: 'throw' });
  const app = new Koa().use(compose([onKoa.problems(options), paged, mountUnder('/api', inner)]));
  return app.on('error', (error) => seen.push(error.message)).callback();
}

describe.each([
  ['Express 4 with express-async-errors', withAsyncErrors],
  ['Koa with koa-compose and koa-mount', composed],
])('%s', (_name, listener) => {
  test('a controller answers', async () => {
    expect(await (await listen(listener([])))('/api/items?id=1')).toMatchObject({ status: 201, body: { id: 1 } });
  });

  test('problems() answers what a bind throws', async () => {
    expect((await (await listen(listener([])))('/api/items?page=x')).errors).toEqual(['page typeMismatch']);
  });

  test('a route finds the advice of problems()', async () => {
    const send = await listen(listener([], { advice: [new Errors()] }));
    expect(await send('/api/items?id=x')).toMatchObject({ status: 400, body: 'advised' });
  });

  test('the host hears once of what a method throws', async () => {
    const seen = [];
    expect([(await (await listen(listener(seen)))('/api/items?id=0')).status, seen]).toEqual([410, ['none']]);
  });
});

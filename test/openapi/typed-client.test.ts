import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import * as z from 'zod';
import {
  Controller,
  Decimal,
  DeleteMapping,
  EnumOf,
  Field,
  GetMapping,
  Int,
  ListOf,
  Model,
  ModelAttribute,
  NotBlank,
  NotNull,
  Nullable,
  OneOf,
  Optional,
  Params,
  PatchMapping,
  PathVariable,
  PostMapping,
  RequestBody,
  Valid,
} from 'bindwell';
import { expect, onTestFinished, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { createApp, serve } from './documents.js';

const olderPeer = createRequire(resolve('test/older-peers/package.json'));

class Author {
  @NotBlank() name;
}
class Paper extends Model({ pages: Int }) {}
class Audio extends Model({ minutes: Int }) {}
class Book extends Model({
  title: String,
  price: Decimal,
  author: Author,
  tags: [ListOf(String), Optional()],
  note: [String, Optional(), Nullable()],
  medium: OneOf('kind', { paper: Paper, audio: Audio }),
  code: Field(String, { writeOnly: true }),
}) {}
class Search {
  @Field(EnumOf(['new', 'old'])) @NotNull() order;
  @Field(ListOf(Int, NotNull())) years;
}
const Review = z
  .object({ stars: z.number(), by: z.object({ name: z.string() }).meta({ id: 'Reader' }) })
  .meta({ id: 'Review' });

@Controller('/books', {
  errorResponse: { status: 422, type: Model({ reason: String }), body: ({ code }) => ({ reason: code }) },
})
class BookController {
  static stored;
  @PostMapping('', { status: 201, returns: Book }) @Params({ book: RequestBody(Book, Valid()) }) add(book) {
    return (BookController.stored = book);
  }
  @GetMapping('', { returns: Search }) @Params({ search: ModelAttribute(Search, Valid()) }) search(search) {
    return search;
  }
  @PatchMapping('/:id', { returns: Book })
  @Params({
    id: PathVariable(Int),
    book: RequestBody(Book, Valid(), { target: (_, { args }) => (args.id === 1 ? BookController.stored : undefined) }),
  })
  edit(_id, book) {
    return book;
  }
  @PostMapping('/reviews', { returns: Review }) @Params({ review: RequestBody(Review) }) review(review) {
    return review;
  }
  @DeleteMapping('/:id') @Params({ id: PathVariable(Int) }) remove(_id) {}
}

const client = `
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

const api = createClient<paths>({ baseUrl: process.argv[2]! });
const book = { title: 'T', price: '1.50', author: { name: 'A' }, medium: { kind: 'paper', pages: 9 }, code: 'c' } as const;
const added = (await api.POST('/books', { body: book })).data!;
const texts: string[] = [added.title, added.price, added.author.name];
const pages: number = added.medium.kind === 'paper' ? added.medium.pages : added.medium.minutes;
const found = (await api.GET('/books', { params: { query: { order: 'new', years: [1999] } } })).data!;
const edited = (await api.PATCH('/books/{id}', { params: { path: { id: 1 } }, body: { note: null, tags: ['x'] } })).data!;
const reason: string = (await api.PATCH('/books/{id}', { params: { path: { id: 2 } }, body: {} })).error!.reason;
const reader: string = (await api.POST('/books/reviews', { body: { stars: 5, by: { name: 'R' } } })).data!.by.name;
const { status } = (await api.DELETE('/books/{id}', { params: { path: { id: 1 } } })).response;
console.log(JSON.stringify([texts, pages, found, edited.title, edited.tags, reason, reader, status]));

export function mistakes(): void {
  // @ts-expect-error A write-only field is in no response.
  void added.code;
  // @ts-expect-error The title is required.
  void api.POST('/books', { body: { ...book, title: undefined } });
  // @ts-expect-error An optional field is not nullable.
  void api.POST('/books', { body: { ...book, tags: null } });
  // @ts-expect-error The order is one of two.
  void api.GET('/books', { params: { query: { order: 'best' } } });
}
`;

async function node(...args) {
  try {
    return (await promisify(execFile)(process.execPath, args)).stdout;
  } catch (error) {
    throw new Error(error.stdout + error.stderr, { cause: error });
  }
}

test('a client with generated types compiles under strict, and gets what it meant', async () => {
  const { app, router, finish } = createApp(hosts[0]);
  hosts[0].mount(router, new BookController());
  finish();
  const document = await serve(app);
  // Under node_modules, the client finds openapi-fetch and no tool takes it for a source.
  mkdirSync('node_modules/.cache', { recursive: true });
  const folder = mkdtempSync(resolve('node_modules/.cache/client-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { default: generate, astToString } = olderPeer('openapi-typescript');
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'], skipLibCheck: true };
  const files = {
    'api.ts': astToString(await generate(document)),
    'client.ts': client,
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['client.ts'] }),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  await node(olderPeer.resolve('typescript/bin/tsc'), '-p', folder);
  expect(JSON.parse(await node(join(folder, 'client.js'), document.servers[0].url))).toEqual([
    ['T', '1.50', 'A'],
    9,
    { order: 'new', years: [1999] },
    'T',
    ['x'],
    'NotFound',
    'R',
    204,
  ]);
});

import {
  Controller,
  ExceptionHandler,
  Field,
  GetMapping,
  Int,
  NotBlank,
  Pageable,
  Params,
  PatchMapping,
  PathVariable,
  Positive,
  PostMapping,
  RequestBody,
  RequestMapping,
  Valid,
  defineResolver,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';

class Book {
  @Field(String) @NotBlank() title: string;
  @Field(Int) pages: number;
}

const Header = defineResolver({ name: 'Header', resolve: async (request, { name }) => request.headers[name] });

describe.each(hosts)('$name', (host) => {
  function serve() {
    const stored = new Map([[1, { title: 'Emma', pages: 400, cost: 3 }]]);
    const target = (_request, { args }) => stored.get(args.id);

    @Controller('/books')
    class Books {
      @GetMapping('/mine') mine(@Header() user: string, @Header(Int) @Positive() tenant: number) {
        return { user, tenant };
      }
      @PatchMapping('/:id', { returns: Book }) edit(
        @PathVariable(Int) id: number,
        @RequestBody(Book, { target }) @Valid() book: Book,
      ) {
        return id && book;
      }
      @PostMapping('/:id', { returns: Book })
      @Params({ user: Header(), id: PathVariable(Int), book: RequestBody(Book, Valid(), { target }) })
      claim(user: string, _id: number, book: Book) {
        return { ...book, title: `${user}'s ${book.title}` };
      }
    }
    return host.app({ controllers: [new Books()] });
  }

  test('a resolver of your own decorates a parameter', async () => {
    const send = await serve();
    expect((await send('/books/mine', { headers: { user: 'ada', tenant: '2' } })).body).toEqual({
      user: 'ada',
      tenant: 2,
    });
    expect((await send('/books/mine', { headers: { tenant: '0' } })).errors).toEqual(['tenant Positive']);
  });

  test('a target is found by an earlier parameter', async () => {
    const send = await serve();
    expect((await send('/books/1', { method: 'PATCH', json: { pages: 1 } })).body).toEqual({ title: 'Emma', pages: 1 });
    expect((await send('/books/2', { method: 'PATCH', json: {} })).body.code).toBe('NotFound');
  });

  test('Pageable decorates a parameter, and ExceptionHandler a method', async () => {
    @Controller()
    class Pages {
      @RequestMapping(['/a', '/b'], { method: ['GET', 'POST'] }) list(@Pageable({ size: 5 }) { offset }: Pageable) {
        if (offset > 10) throw new RangeError('past the end');
        return offset;
      }
      @ExceptionHandler(RangeError, { status: 404 }) past(error: RangeError) {
        return error.message;
      }
    }
    const send = await host.app({ controllers: [new Pages()] });
    expect([(await send('/a?page=2')).body, (await send('/b', { form: 'page=3' })).body]).toEqual([10, 'past the end']);
  });

  test('Params takes resolvers of your own and targets', async () => {
    const send = await serve();
    expect((await send('/books/1', { json: {}, headers: { user: 'ada' } })).body).toEqual({
      title: "ada's Emma",
      pages: 400,
    });
  });
});

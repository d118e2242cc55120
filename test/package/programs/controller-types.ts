// Only compiled. Each line after a directive must be refused, in both dialects, and no other.
import * as b from 'bindwell';
import * as onExpress from 'bindwell/express';
import * as onKoa from 'bindwell/koa';
import express, { type Request } from 'express';
import Koa from 'koa';

class Owner {
  @b.Field(b.Int) id!: number;
}

class NoSuchOwner extends Error {
  constructor(readonly id: number) {
    super();
  }
}

@b.Controller(['/owners', '/people'], { produces: 'application/json', nulls: 'omit' })
class Owners {
  constructor(readonly rows: Map<string, Owner>) {}

  @b.GetMapping(['/', '/all'], { returns: b.ListOf(Owner), nulls: 'omit', headers: ['X-A'] })
  @b.Params({ paging: b.Pageable({ sort: ['name', 'city'], size: 20, maxSize: 100 }) })
  list(paging: b.Pageable) {
    return [...this.rows.values()].slice(paging.offset);
  }

  @b.RequestMapping('/{id:\\d+}', { method: ['POST', 'put'], params: ['!delete'], returns: Owner })
  @b.Params({
    owner: b.ModelAttribute(Owner, b.Valid(), { target: (req, { controller }) => controller.rows.get(req.params.id) }),
    result: b.BindingResultOf('owner'),
  })
  save(owner: Owner, result: b.BindingResult<Owner>) {
    return result.hasErrors() ? b.view('edit', { result }, { status: 422 }) : b.redirect(`/owners/${owner.id}`);
  }

  @b.ExceptionHandler([NoSuchOwner, b.MethodArgumentNotValidError], { status: 404, returns: Owner })
  missing(error: NoSuchOwner, _request: Request) {
    return { id: error.id };
  }

  // @ts-expect-error -- The result does not fit.
  @b.ExceptionHandler(RangeError, { returns: Owner }) wrong() {
    return [1];
  }
}

class Errors {
  any(error: Error) {
    return error.message;
  }
}
b.defineModel(Errors, { any: b.ExceptionHandler(Error, { status: 500 }) });

class Plain {
  list(paging: b.Pageable) {
    return [{ id: paging.page }];
  }
}
b.defineModel(
  Plain,
  {
    list: [
      b.RequestMapping(['/a', '/b'], { method: 'GET', returns: b.ListOf(Owner) }),
      b.Params({ paging: b.Pageable() }),
    ],
  },
  b.Controller(),
);

const advice = [new Errors()];
const app = express().use(onExpress.problems({ advice }));
onExpress.mount(app, new Owners(new Map()), { advice, nulls: 'omit' });
onKoa.mount(new Koa().use(onKoa.problems({ advice })), new Owners(new Map()), new Plain(), { advice });

app.get('/', onExpress.bind({ paging: b.Pageable({ sort: ['name', 'city'] }) }), (_req, res) => {
  res.json(res.locals.args.paging.sort[0]?.property satisfies 'name' | 'city' | undefined);
});

b.GetMapping('/', { timeZone: (request) => request.get('Time-Zone') });
b.Controller('/', { timeZone: (request) => request.get('Time-Zone') });

// @ts-expect-error -- No such method.
b.RequestMapping('/', { method: 'FETCH' });
// @ts-expect-error -- No such choice.
b.GetMapping('/', { nulls: 'drop' });
// @ts-expect-error -- An instance is no class.
b.ExceptionHandler(new Error());

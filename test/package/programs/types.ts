// Only compiled. Each line after a directive must be refused, in both dialects, and no other.
import Router from '@koa/router';
import * as b from 'bindwell';
import { bind, mount, problems } from 'bindwell/express';
import * as onKoa from 'bindwell/koa';
import express from 'express';
import Koa from 'koa';
import * as z from 'zod';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const exactly =
  <Wanted>() =>
  <Actual>(_value: Actual, ..._proof: Equal<Actual, Wanted> extends true ? [] : [never]) => {};

export enum Level {
  Low,
  High,
}
export const Even = b.defineConstraint<number, { strict?: boolean }>({
  name: 'Even',
  validate: (value) => value % 2 === 0,
});

export class Line {
  @b.Field(b.Int) @b.Min(1) @Even() count!: number;
}

@b.Same({ field: 'name', comparingField: 'name' })
@b.Check((order: Order) => order.lines.length > 0)
export class Order {
  @b.NotBlank() @b.AnyOf(b.Email(), b.Size({ max: 3 }), { message: 'no' }) name?: string | null;
  @b.Field(b.ListOf(Line, b.NotNull())) @b.Valid() @b.Size({ max: 9 }) lines: readonly Line[] = [];
  @b.Field(b.MapOf(b.Int, b.Min(0), b.Keys(b.NotBlank()))) limits!: Map<string, number>;
  @b.Field(b.EnumOf(Level)) level = Level.Low;
  @b.Field(() => Order) parent?: Order;
  @b.Field(b.Decimal) @b.DecimalMin('0.1') price!: b.Decimal;
  @b.Field(b.Json) extra?: Record<string, unknown>;
  @b.Field(z.object({ a: z.number() })) foreign?: { a: number };
  @b.FileType('image/*') picture?: File;
  @b.AssertTrue() get isSound(): boolean {
    return true;
  }
  @b.NotEmpty() async title(): Promise<string> {
    return '';
  }

  // @ts-expect-error
  @b.Email() age!: number;
  // @ts-expect-error
  @b.Field(b.Int) text!: string;
  // @ts-expect-error
  @b.Field(b.ListOf(Line)) one!: Line;
  // @ts-expect-error
  @b.Past() flag!: boolean;
  // @ts-expect-error
  @b.AnyOf(b.Email(), b.NotNull()) number!: number;
  // @ts-expect-error
  @Even() word!: string;
  // @ts-expect-error
  @b.Size({ max: 1 }) sized!: number;
}

// @ts-expect-error
b.ListOf(b.Int, b.Email());
// @ts-expect-error
b.RequestParam(b.Int, b.Email());
// @ts-expect-error
b.Min();
// @ts-expect-error
b.defineModel(Line, { count: b.Email() });
// @ts-expect-error
b.defineModel(Line, { cuont: b.Min(1) });
b.defineModel(Line, { count: [b.Field(b.Int), b.Min(1)] });

export class Page<T, Name extends string> {
  @b.Field(b.Json) @b.NotNull() @b.Valid() first!: T;
  @b.NotBlank() name!: Name;
  @b.Field(String) id!: string & { brand: 'id' };
  @b.Field(b.RecordOf(b.Int)) @b.NotEmpty() counts!: Record<string, number>;
  @b.Field(b.Int) @b.Min(1) set size(_value: number) {}
  // @ts-expect-error
  @b.Size({ min: 1 }) when!: Date;
  // @ts-expect-error
  @b.Field(String) choice!: 'a' | 'b';
}

@b.Validated()
export class Singleton {
  private constructor() {}
}

class LineValidator implements b.TargetValidator<Line> {
  supports = (type: b.Class) => type === Line;
  validate(_line: Line, _errors: b.BindingResult<Line>) {}
}

export const args = {
  order: b.RequestBody(Order, b.Valid()),
  result: b.BindingResultOf('order'),
  page: b.RequestParam(b.Int, b.Min(1), { default: 1 }),
  tags: b.RequestParam(b.ListOf(b.EnumOf(['a', 'b'])), { required: false }),
  foreign: b.ModelAttribute(z.object({ a: z.coerce.number() })),
};

function check({ order, result, page, tags, foreign }: b.Args<typeof args>) {
  exactly<Order>()(order);
  exactly<b.BindingResult<Order>>()(result);
  exactly<number>()(page);
  exactly<('a' | 'b')[] | undefined>()(tags);
  exactly<{ a: number }>()(foreign);
}

const app = express();
app.post('/', express.json(), bind(args, { locale: (req) => req.get('x') }), (_req, res) => {
  check(res.locals.args);
  exactly<number>()(res.locals.args.page);
});
app.put('/:id', bind({ id: b.PathVariable(b.Int) }), bind({ line: b.RequestBody(Line) }), (req, res) => {
  exactly<number>()(res.locals.args.id);
  exactly<string>()(req.params.id);
  res.locals.user = 'anyone';
});
const more = { line: b.RequestBody(Line) };
type Both = { args: b.Args<typeof args> & b.Args<typeof more> };
app.put('/', bind(args), bind(more), (_req, res: express.Response<unknown, Both>) =>
  exactly<Line>()(res.locals.args.line),
);
app.use(problems());
mount(express.Router(), {}, { initBinder: (binder, req) => req.get('x') && binder.addValidators(new LineValidator()) });

const router = new Router();
router.post('/', onKoa.bind(args), (ctx) => exactly<number>()(ctx.state.args.page));
new Koa().use(onKoa.bind(args)).use((ctx) => exactly<Order>()(ctx.state.args.order));
onKoa.mount(router, {});
onKoa.mount(new Koa(), {});

exactly<Line[]>()(b.createBinder(b.ListOf(Line), b.Valid(), { partial: true })({}).target);
exactly<Line>()(new b.DataBinder(Line).bindingResult.target);

// With `declaration` on, each of these needs a type that can be named from outside.
export const named = [
  bind(args),
  onKoa.bind(args),
  bind.with({}),
  b.Validated(),
  b.group('G'),
  b.Field(b.Int),
  b.standardSchema(Line),
  b.defineSchemas({ models: {} }),
] as const;

// Only compiled. Each line after a directive must be refused, in both dialects, and no other.
import * as b from 'bindwell';
import * as z from 'zod';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const same = <A, B>(..._proof: Equal<A, B> extends true ? [] : [never]) => {};
type Fields<T> = { [K in keyof T]: T[K] };

@b.RequiredByDefault()
export class Address {
  @b.NotBlank() city!: string;
}

@b.RequiredByDefault()
export class User {
  @b.Email({ strict: true }) email!: string;
  @b.Field(b.ListOf(String)) tags: string[] = [];
  @b.Field(b.ListOf(b.Int, b.Nullable(), b.Min(1))) marks: (number | null)[] = [];
  @b.Field(b.Int) @b.Optional() age?: number;
  @b.Field(b.Int) @b.Optional() height: number | undefined;
  @b.Field(String) @b.Optional() @b.Nullable() nick?: string | null;
  @b.Field(b.Json) @b.Optional() @b.Nullable() extra: unknown;
  @b.Field(Address)
  @b.When((user: User) => user.tags.includes('ships'), b.NotNull(), b.Valid())
  @b.Optional()
  address?: Address;
}

export class Mistakes {
  // @ts-expect-error
  @b.Optional() always!: string;
  // @ts-expect-error
  @b.Optional() withDefault = 1;
  // @ts-expect-error
  @b.Optional() onlyNull!: string | null;
  // @ts-expect-error
  @b.Nullable() neverNull!: string;
  // @ts-expect-error
  @b.Nullable() onlyAbsent?: string;
  // @ts-expect-error
  @b.Field(b.ListOf(b.Int, b.Nullable())) gaps!: number[];
  // @ts-expect-error
  @b.When(() => true, b.Email()) age!: number;
  // @ts-expect-error
  @b.RequiredByDefault() field!: string;
}

export class Box<T> {
  @b.Field(b.Json) @b.Optional() first?: T;
  @b.Field(b.Json) @b.Nullable() last!: T | null;
}

b.defineModel(Address, { city: [b.Field(String), b.NotBlank()] }, b.RequiredByDefault());

export class Search extends b.Model(
  {
    q: [String, b.NotBlank()],
    page: [b.Field(b.Int, { default: 1 }), b.Min(1)],
    since: [b.LocalDate, b.Optional()],
    until: [Date, b.Nullable(), b.Past()],
    note: [String, b.Optional(), b.Nullable()],
    exact: Boolean,
    big: [BigInt, b.Min(1)],
    sort: b.Field(b.EnumOf(['new', 'old']), { default: 'new' }),
    tags: [b.Field(b.ListOf(String, b.NotBlank()), { default: [] }), b.Size({ max: 3 })],
    gaps: b.ListOf(b.Int, b.Nullable()),
    counts: b.RecordOf(b.Int),
    ids: b.SetOf(b.Int),
    places: b.MapOf(Address, b.Nullable()),
    address: [Address, b.Valid()],
    point: z.object({ x: z.number() }),
    word: [String, b.Check((word: string) => word.length > 1), b.When((search) => search.exact, b.NotBlank())],
  },
  b.Check((search) => search.page < search.q.length),
) {
  get offset() {
    return (this.page - 1) * 20;
  }
}

same<
  Fields<Search>,
  {
    q: string;
    page: number;
    since?: string | undefined;
    until: Date | null;
    note?: string | null | undefined;
    exact: boolean;
    big: bigint;
    sort: 'new' | 'old';
    tags: string[];
    gaps: (number | null)[];
    counts: Record<string, number>;
    ids: Set<number>;
    places: Map<string, Address | null>;
    address: Address;
    point: { x: number };
    word: string;
    readonly offset: number;
  }
>();

export class Saved extends Search {
  @b.Field(Search) previous!: Search;
}
same<b.Infer<typeof Saved>['previous']['page'], number>();

export class Category extends b.Model(
  {
    name: String,
    parent: [() => Category, b.Optional(), b.Valid()],
    children: [b.ListOf(() => Category), b.Size({ max: 9 }), b.Valid()],
    related: b.Field(
      b.ListOf(() => Category, b.Valid()),
      { default: [] },
    ),
    byName: b.RecordOf(() => Category),
    grid: b.ListOf(b.SetOf(() => Category)),
    named: [b.Field((): b.Class<Category> => Category, { name: 'other' }), b.Optional()],
    gaps: b.ListOf(() => Category, b.Nullable()),
    owner: () => Owner,
  },
  b.Same({ field: 'name', comparingField: 'name' }),
) {}
export class Owner extends b.Model({ categories: b.MapOf(() => Category) }) {}

same<Category['parent'], Category | undefined>();
same<Category['children'], Category[]>();
same<Category['related'], Category[]>();
same<Category['gaps'], (Category | null)[]>();
same<Category['byName'], Record<string, Category>>();
same<Category['grid'], Set<Category>[]>();
same<Category['named'], Category | undefined>();
same<Category['owner']['categories'], Map<string, Category>>();

b.Model({
  // @ts-expect-error
  age: [b.Int, b.Email()],
});
b.Model({
  // @ts-expect-error
  age: [b.Field(b.Int), b.Optional(), b.Email()],
});
// @ts-expect-error
b.Model({ name: b.NotBlank() });
// @ts-expect-error
b.Model({ name: [b.NotBlank(), String] });
// @ts-expect-error
b.Model({ name: [String, b.NotBlank] });
// @ts-expect-error
b.Model({ name: 'string' });
// @ts-expect-error
b.Field(b.Int, { default: 'one' });
// @ts-expect-error
b.Field(b.EnumOf(['new', 'old']), { default: 'any' });
b.Model(
  { from: Date },
  // @ts-expect-error
  b.Check((span) => span.to),
);

b.ListOf(
  () => Address,
  b.Check((address) => address.city.length > 0),
);
// @ts-expect-error
b.ListOf(() => Address, b.Email());
export const marker: b.Marker = b.Valid();

const pageOf = <T extends b.TypeLike>(item: T) =>
  b.Model({ items: [b.ListOf(item), b.Valid()], total: [b.Int, b.Min(0)] });
export class Addresses extends pageOf(Address) {}
same<Fields<Addresses>, { items: Address[]; total: number }>();

export class NewUser extends b.OmitType(User, ['nick', 'marks', 'extra', 'height', 'address']) {}
export class Query extends b.PickType(Search, ['q', 'since']) {}
export class Patch extends b.PartialType(Query) {
  @b.Field(b.Int) id!: number;
}
export class Located extends b.IntersectionType(Query, Address, b.Model({ zoom: b.Int })) {}

same<Fields<NewUser>, { email: string; tags: string[]; age?: number }>();
same<Fields<Query>, { q: string; since?: string | undefined }>();
same<Fields<Patch>, { q?: string; since?: string | undefined; id: number }>();
same<Fields<Located>, { q: string; since?: string | undefined; city: string; zoom: number }>();
// @ts-expect-error
b.PickType(User, ['emial']);
// @ts-expect-error
b.OmitType(User, ['emial']);
// @ts-expect-error
b.IntersectionType(User);

// With `declaration` on, each of these needs a type that can be named from outside.
export const named = [
  b.Model({ tags: b.ListOf(String) }),
  b.Valid(),
  b.Optional(),
  b.Nullable(),
  b.RequiredByDefault(),
  b.When(() => true, b.NotBlank()),
  b.ListOf(String),
  b.ListOf(() => Category),
  b.Field(() => Category),
] as const;

@b.Naming('snake_case')
@b.Creator((fields) => new Money(fields.amount, fields.currency))
export class Money {
  @b.Field(b.Int) readonly amount: number;
  @b.Field(String) readonly currency: string;
  @b.Field(b.Int, { readOnly: true }) id!: number;
  constructor(amount: number, currency: string) {
    this.amount = amount;
    this.currency = currency;
  }
}

// @ts-expect-error
@b.Creator((fields) => new Misspelt(fields.amuont))
export class Misspelt {
  constructor(readonly amount: number) {}
}

// @ts-expect-error
@b.Creator()
export class TwoArguments {
  constructor(
    readonly from: number,
    readonly to: number,
  ) {}
}

@b.Creator((fields: { cents: number }) => Price.of(fields.cents))
export class Price {
  private constructor(readonly cents: number) {}
  static of = (cents: number): Price => new Price(cents);
}

@b.Creator()
export class Point {
  @b.Field(b.Int) readonly x: number;
  constructor(fields: { x: number }) {
    this.x = fields.x;
  }
}

b.defineModel(Point, {}, b.Creator(), b.Naming('kebab-case'));
b.defineModel(
  Misspelt,
  { amount: b.Field(b.Int) },
  b.Creator((fields) => new Misspelt(fields.amount)),
);

// @ts-expect-error
b.Naming('camelCase');

export class Row extends b.Model(
  {
    id: b.Field(b.Int, { readOnly: true }),
    slug: [b.Field(String, { readOnly: true }), b.NotBlank()],
    version: b.Field(b.Int, { readOnly: true, default: 0 }),
    title: b.Field(String, { readOnly: false }),
  },
  b.Naming((property) => property.toUpperCase()),
  b.Creator(),
) {}
same<Fields<Row>, { id?: number; slug?: string; version: number; title: string }>();

// Only compiled. Each line after a directive must be refused, in both dialects, and no other.
import * as b from 'bindwell';

type InputOf<S extends { '~standard': { types?: { input: unknown } | undefined } }> = NonNullable<
  S['~standard']['types']
>['input'];

class Line extends b.Model({ sku: String, count: [b.Int, b.Optional()] }) {}

class Order {
  @b.Field(b.Int, { readOnly: true }) readonly id!: number;
  @b.Field(b.EnumOf(['open', 'paid'] as const)) state!: 'open' | 'paid';
  @b.Field(Date) at!: Date;
  @b.Field(b.SetOf(Line)) lines!: Set<Line>;
  @b.Field(b.MapOf(BigInt)) totals?: Map<string, bigint>;
  @b.Field(Boolean) gift?: boolean | null;
  get size(): number {
    return this.lines.size;
  }
  pay(): void {}
}

export const json = b.standardSchema(Order, b.Valid(), { input: 'json', locale: 'de' });
export const form = b.standardSchema(Order, { input: 'form' });
export const patch = b.standardSchema(Order, { input: 'json', partial: true });
export const untyped = b.standardSchema(
  Order,
  b.Check((order) => order.size > 0),
);

const order = { state: 'open' as const, at: '2026-01-01T00:00:00Z', lines: [{ sku: 'a' }] };

export const sent: InputOf<typeof json>[] = [
  order,
  { ...order, totals: { a: '1', b: 2 }, gift: null },
  // @ts-expect-error
  { ...order, at: new Date() },
  // @ts-expect-error
  { ...order, state: 'lost' },
  // @ts-expect-error
  { ...order, lines: [{ sku: 'a', count: '1' }] },
  // @ts-expect-error
  { state: 'open' },
  // @ts-expect-error
  'text',
];

export const held: InputOf<typeof form>[] = [
  { ...order, at: new Date(), gift: '', lines: [{ sku: 'a', count: '1' }] },
  { ...order, state: '' },
  // @ts-expect-error
  { ...order, state: 'lost' },
  // @ts-expect-error
  { ...order, lines: [{}] },
];

export const notChosenYet: b.FormInput<{ photo: File }>[] = [{ photo: null }, { photo: undefined }];
// @ts-expect-error
export const noFile: b.JsonInput<{ photo: File }> = { photo: null };

export const changes: InputOf<typeof patch> = { state: 'paid' };
export const anything: InputOf<typeof untyped> = 5;
export const named: [b.JsonInput<Order>, b.FormInput<Line>] = [order, { sku: '', count: '' }];
// @ts-expect-error
b.standardSchema(Order, { input: 'xml' });

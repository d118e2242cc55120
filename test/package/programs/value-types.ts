// Only compiled. Each line after a directive must be refused, in both dialects, and no other.
import * as b from 'bindwell';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const gives =
  <Wanted>() =>
  <T>(_type: T, ..._proof: Equal<b.Infer<T>, Wanted> extends true ? [] : [never]) => {};

export interface Shelf {
  id: number;
}
declare const findShelf: (id: string) => Promise<Shelf | undefined>;
declare const findRow: (id: string) => Promise<Shelf | null>;

export const ShelfById = b.defineType({
  name: 'Shelf',
  async: true,
  convert: (id: string) => findShelf(id),
  print: (shelf) => String(shelf.id),
});
gives<Shelf>()(ShelfById);
gives<Shelf>()(
  b.defineType({ name: 'Shelf', async: true, convert: (id) => findShelf(id), print: ({ id }) => `${id}` }),
);
gives<Shelf>()(b.defineType({ name: 'Shelf', async: true, convert: async (id) => (await findRow(id)) ?? undefined }));
gives<URL>()(b.defineType({ name: 'Link', convert: (text) => new URL(text), print: (url) => url.href }));
gives<number>()(b.defineType({ name: 'Any', convert: (sent: unknown) => Number(sent) }));
gives<string>()(b.defineType({ name: 'Upper', convert: (text, { locale }) => text.toLocaleUpperCase(locale) }));
gives<unknown>()(b.defineType({ name: 'Request', convert: (_text, { request }) => request }));

// @ts-expect-error: print gives text
b.defineType({ name: 'Count', convert: (text: string) => text.length, print: (count: number) => count });
// @ts-expect-error: print takes what convert gives
b.defineType({ name: 'Count', convert: (text: string) => text.length, print: (count: Date) => count.toJSON() });
// @ts-expect-error: a lookup gives a promise
b.defineType({ name: 'Count', async: true, convert: (text: string) => text.length });

export class Slot {
  @b.Field(ShelfById) shelf?: Shelf;
  @b.Field(b.LocalTime) @b.Future() opens?: b.LocalTime;
  @b.Field(b.LocalDateTime) @b.Past() since?: string;
  @b.Field(b.Duration) @b.DurationMax('1h') length?: number;
  @b.Field(Date, { epoch: 'seconds' }) created?: Date;
  // @ts-expect-error: a Duration is a number
  @b.Field(b.Duration) wait?: string;
  // @ts-expect-error: a LocalDateTime is text
  @b.Field(b.LocalDateTime) until?: Date;
  // @ts-expect-error: no such unit
  @b.Field(Date, { epoch: 'minutes' }) changed?: Date;
}

import 'reflect-metadata';
import { Exclude, Expose, Transform, Type, instanceToPlain, plainToInstance } from 'class-transformer';
import { DataBinder, Field, NotBlank, NotNull, Valid, createBinder, toPlain } from 'bindwell';
import { expect, test, vi } from 'vitest';

class Photo {
  @Expose() url: string;
}
class Portrait extends Photo {
  @Type(() => Number) height: number;
}
class Landscape extends Photo {
  @Type(() => Number) width: number;
}
const subTypes = [
  { name: 'portrait', value: Portrait },
  { name: 'landscape', value: Landscape },
];

class Album {
  @Expose({ name: 'album_id' }) @Type(() => Number) id: number;
  @Transform(({ value }) => value.trim()) @Transform(({ value }) => `${value}!`) @NotBlank() title: string;
  @Type(() => Date) @Transform(({ value }) => new Date(value.getTime() + 1000), { toClassOnly: true }) created: Date;
  @Transform(({ value }) => value.split('|'), { toClassOnly: true }) tags: string[];
  @Type(() => Photo) cover: Photo;
  @Type(() => Photo, { discriminator: { property: 'kind', subTypes } }) photos: Photo[];
  @Exclude({ toPlainOnly: true }) @Field(String) password: string;
  @Exclude() @Field(Boolean) admin: boolean;
  @Expose() get shout() {
    return this.title?.toUpperCase();
  }
}

const sent = () => ({
  album_id: '7',
  title: ' Trip ',
  created: '2030-01-31T00:00:00Z',
  tags: 'a|b',
  cover: { url: 'c' },
  photos: [
    { kind: 'portrait', url: 'p', height: '2' },
    { kind: 'landscape', url: 'l', width: 3 },
  ],
  password: 'secret',
  admin: true,
});

test('bound values equal those from plainToInstance', () => {
  expect(createBinder(Album, Valid())(sent()).throwIfErrors()).toStrictEqual(plainToInstance(Album, sent()));
});

test('toPlain equals instanceToPlain', () => {
  const album = () => plainToInstance(Album, sent());
  expect(toPlain(album())).toEqual(instanceToPlain(album()));
  expect(toPlain(album())).toMatchObject({ album_id: 7, shout: 'TRIP!' });
  expect(toPlain(album())).not.toHaveProperty('password');
});

test('@Exclude on a class hides all that is not exposed, in both directions', () => {
  @Exclude()
  class Account {
    @Expose() @Field(String) name: string;
    @Field(String) role = 'user';
  }
  const { target } = createBinder(Account)({ name: 'a', role: 'admin' });
  expect(target).toStrictEqual(plainToInstance(Account, { name: 'a', role: 'admin' }));
  expect(toPlain(target)).toEqual({ name: 'a' });
});

test('a transform runs once for a value, valid or not', () => {
  const transform = vi.fn(({ value }) => value);
  class Named {
    @Transform(transform) @NotBlank() name: string;
  }
  const binder = createBinder(Named, Valid());
  expect([binder({ name: 'a' }).errorCount, binder({ name: ' ' }).errorCount]).toEqual([0, 1]);
  expect(transform).toHaveBeenCalledTimes(2);
});

test('a @Type that chooses by the data is asked for each value', () => {
  class Frame {
    @Expose() tall: boolean;
    @Type((options) => (options.object.tall ? Portrait : Landscape)) photo: Photo;
  }
  expect(createBinder(Frame)({ tall: true, photo: { height: '1' } }).target.photo).toBeInstanceOf(Portrait);
  expect(createBinder(Frame)({ tall: false, photo: {} }).target.photo).toBeInstanceOf(Landscape);
});

test('emitted metadata gives a field its type', () => {
  class Emitted {
    @NotNull() @Reflect.metadata('design:type', Number) count: number;
  }
  expect(createBinder(Emitted, Valid())({ count: '2' }).target.count).toBe(2);
});

test('toPlain writes wire names, bigints, sets and maps, and refuses a cycle', () => {
  class Ledger {
    @Field(BigInt, { name: 'total_cents' }) total = 10n ** 20n;
    tags = new Set(['a']);
    rates = new Map([['eur', 1n]]);
    self?: Ledger;
  }
  expect(toPlain([new Ledger()])).toEqual([{ total_cents: '100000000000000000000', tags: ['a'], rates: { eur: '1' } }]);
  const ledger = new Ledger();
  ledger.self = ledger;
  expect(() => toPlain(ledger)).toThrow(/contains itself/);
});

test('text goes past a @Type that names a class to the transform, and what that parses is bound', () => {
  class Search {
    @Type(() => Portrait) @Transform(({ value }) => JSON.parse(value)) photo: Portrait;
  }
  const photo = '{"height":"2","admin":true}';
  const expected = Object.assign(new Portrait(), { height: 2 });
  expect(createBinder(Search)({ photo }).throwIfErrors().photo).toStrictEqual(expected);
  expect(createBinder(Search)(new URLSearchParams({ photo })).throwIfErrors().photo).toStrictEqual(expected);
});

test('with no emitted metadata, a nested @Type keeps the stored members that were not sent', () => {
  class Frame {
    @Type(() => Portrait) photo: Portrait;
  }
  const photo = Object.assign(new Portrait(), { url: 'p', height: 1 });
  const stored = Object.assign(new Frame(), { photo });
  new DataBinder(stored).bind({ photo: { height: '2' } });
  expect({ ...stored.photo }).toEqual({ url: 'p', height: 2 });
});

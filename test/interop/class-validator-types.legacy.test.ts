import 'reflect-metadata';
import 'bindwell/class-validator';
import { Transform, Type, plainToInstance } from 'class-transformer';
import {
  ArrayMinSize,
  ArrayUnique,
  IsArray,
  IsInt,
  IsMongoId,
  IsNotEmpty,
  IsObject,
  IsOptional,
  IsPort,
  IsString,
  Min,
  ValidateBy,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { DataBinder, ModelAttribute, RequestBody, RequiredByDefault, Valid, Validated, createBinder } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief } from '../support/outcomes.js';

const Emitted = (type) => Reflect.metadata('design:type', type);

class Filter {
  @IsString() name: string;
}
class Credentials {
  describe() {}
}

describe.each(hosts)('$name', (host) => {
  const post = async (type, json) => (await host.route({ dto: RequestBody(type, Valid()) }))('/', { json });
  const get = async (type, query) =>
    (await host.route({ dto: ModelAttribute(type, Valid()) }))(`/?${new URLSearchParams(query)}`);

  test('an object for a class with no decorators is taken as it was sent', async () => {
    class Login {
      @IsObject() @Emitted(Credentials) creds: Credentials;
    }
    const creds = { user: 'a', keys: { id: 'b' } };
    expect((await post(Login, { creds })).body).toEqual({ dto: { creds } });
    expect((await get(Login, 'creds.user=a&creds.keys.id=b')).body).toEqual({ dto: { creds } });
  });

  test('a transform that gives undefined takes the place of the default', async () => {
    class Page {
      @IsInt() @Transform(({ value }) => (value > 0 ? value : undefined)) size = 5;
    }
    expect((await post(Page, { size: -1 })).errors).toEqual(['size isInt']);
    expect((await post(Page, {})).body).toEqual({ dto: { size: 5 } });
  });

  test('text goes past @Type to a transform that parses it', async () => {
    class Search {
      @Type(() => Filter)
      @Transform(({ value }) => plainToInstance(Filter, JSON.parse(value)), { toClassOnly: true })
      @ValidateNested({ each: true })
      filter: Filter;
    }
    const filter = '{"name":"a","admin":true}';
    expect((await get(Search, { filter })).body).toEqual({ dto: { filter: { name: 'a' } } });
    expect((await post(Search, { filter })).body).toEqual({ dto: { filter: { name: 'a' } } });
    expect((await get(Search, { filter: `[${filter},{}]` })).errors).toEqual(['filter[1].name isString']);
    expect((await get(Search, { filter: '{' })).errors).toEqual(['filter typeMismatch']);
  });

  test('a rule for text wins over the emitted type', async () => {
    class ObjectId {}
    class Link {
      @IsMongoId() @Emitted(ObjectId) id: ObjectId;
      @IsMongoId() @Type(() => ObjectId) other: ObjectId;
      @IsPort() @Emitted(Number) port: number;
    }
    const link = { id: '507f1f77bcf86cd799439011', other: '507f1f77bcf86cd799439012', port: '80' };
    expect((await post(Link, link)).body).toEqual({ dto: link });
    expect((await get(Link, link)).body).toEqual({ dto: link });
    expect((await post(Link, { ...link, id: 'x' })).errors).toEqual(['id isMongoId']);
  });

  test('each takes one value as well as a list', async () => {
    class Query {
      @Type(() => Filter) @ValidateNested({ each: true }) filter: Filter;
      @IsString({ each: true }) tag: string;
    }
    const one = { filter: { name: 'a' }, tag: 'b' };
    const many = { filter: [{ name: 'a' }], tag: ['b'] };
    expect((await post(Query, one)).body).toEqual({ dto: one });
    expect((await post(Query, many)).body).toEqual({ dto: many });
    expect((await post(Query, { ...one, filter: {} })).errors).toEqual(['filter.name isString']);
  });

  test('under a false ValidateIf, a value of another type is left as it was sent', async () => {
    class Parcel {
      @IsOptional() ships: boolean;
      @ValidateIf((parcel) => parcel.ships) @IsInt() @Emitted(Number) weight: number;
      @ValidateIf((parcel) => parcel.ships) @Type(() => Filter) @ValidateNested() to: Filter;
    }
    for (const json of [
      { weight: 'none', to: 'n/a' },
      { weight: [], to: { name: 5 } },
    ])
      expect((await post(Parcel, json)).body).toEqual({ dto: json });
    expect((await post(Parcel, { ships: true, weight: 'none', to: { name: 5 } })).errors).toEqual([
      'weight isInt',
      'to.name isString',
    ]);
    expect((await get(Parcel, 'ships=1&weight=2')).body).toEqual({ dto: { ships: '1', weight: 2 } });
  });

  test('refused elements break no rule that reads them', async () => {
    class Batch {
      @IsInt({ each: true }) @Min(1, { each: true }) @ArrayUnique() @ArrayMinSize(2) ids: number[];
    }
    expect((await post(Batch, { ids: ['x', 'y'] })).errors).toEqual(['ids[0] typeMismatch', 'ids[1] typeMismatch']);
    expect((await post(Batch, { ids: ['x', 0] })).errors).toEqual(['ids[0] typeMismatch', 'ids min']);
    expect((await post(Batch, { ids: ['x'] })).errors).toEqual(['ids[0] typeMismatch', 'ids arrayMinSize']);
  });
});

test('one value becomes a list of one where the field is declared as a list', () => {
  class Lists {
    @IsArray() @IsInt({ each: true }) ids: number[];
    @IsString({ each: true }) tags: string[] = [];
    @Type(() => Filter) @ValidateNested({ each: true }) @Emitted(Array) filters: Filter[];
  }
  expect(createBinder(Lists, Valid())({ ids: 1, tags: 'a', filters: { name: 'b' } }).throwIfErrors()).toEqual({
    ids: [1],
    tags: ['a'],
    filters: [{ name: 'b' }],
  });
});

test('in a query, each makes a list', () => {
  class Query {
    @IsInt({ each: true }) ids: number[];
    @Type(() => Filter) @ValidateNested({ each: true }) filters: Filter[];
  }
  const query = new URLSearchParams({ ids: '1', filters: '[{"name":"a"}]' });
  expect(createBinder(Query, Valid())(query).throwIfErrors()).toEqual({ ids: [1], filters: [{ name: 'a' }] });
});

test('the groups choose among the types of a field', () => {
  class Setting {
    @IsInt({ groups: ['count'] }) @IsString({ groups: ['label'] }) value: unknown;
  }
  const bind = (group) => createBinder(Setting, Validated(group))(new URLSearchParams('value=5')).throwIfErrors();
  expect([bind('count').value, bind('label').value]).toEqual([5, '5']);
});

test('a custom rule gives no type, whatever its name', () => {
  const validator = { validate: (value) => value === 'Y', defaultMessage: () => '$property must be Y' };
  class Answer {
    @ValidateBy({ name: 'isBoolean', validator }) first: string;
    @ValidateBy({ name: 'arrayOrText', validator }) second: string;
  }
  expect(createBinder(Answer, Valid())({ first: 'Y', second: 'Y' }).throwIfErrors()).toEqual({
    first: 'Y',
    second: 'Y',
  });
});

test('an emitted type converts what it can, and refuses nothing', () => {
  class Person {
    @IsNotEmpty() @Emitted(Number) age: number;
  }
  const ageFor = (age) => createBinder(Person, Valid())({ age }).throwIfErrors().age;
  expect([ageFor('5'), ageFor('old')]).toEqual([5, 'old']);
});

test('@Type with a class that has no decorators makes an instance, and keeps its methods', () => {
  class Login {
    @IsObject() @Type(() => Credentials) creds: Credentials;
  }
  const sent = JSON.parse('{"creds":{"user":"a","describe":1,"__proto__":{"admin":true}}}');
  const { creds } = createBinder(Login, Valid())(sent).throwIfErrors();
  expect(creds).toStrictEqual(Object.assign(new Credentials(), { user: 'a' }));
});

test('a registered converter is found by the type that was written', () => {
  class Money {}
  class Price {
    @IsNotEmpty() @Emitted(Money) amount: Money;
    @IsNotEmpty() @Emitted(Number) count: number;
  }
  const binder = new DataBinder(Price);
  binder.registerConverter(Money, (text) => `money ${text}`);
  binder.registerConverter(Number, (text) => text.length);
  expect(binder.bind({ amount: '5', count: 'xxx' }).target).toEqual({ amount: 'money 5', count: 3 });
});

test('IsOptional lets a field of a RequiredByDefault class be absent or null', () => {
  @RequiredByDefault()
  class Profile {
    @IsOptional() @IsString() nick: string;
  }
  const bind = createBinder(Profile, Valid());
  expect([brief(bind({})), brief(bind({ nick: null }))]).toEqual([[], []]);
});

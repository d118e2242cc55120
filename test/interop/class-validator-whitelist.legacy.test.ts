import 'reflect-metadata';
import 'bindwell/class-validator';
import { Expose, Transform, Type, plainToInstance } from 'class-transformer';
import { Allow, IsIn, IsInt, IsObject, IsOptional, IsString, ValidateIf, ValidateNested } from 'class-validator';
import { DataBinder, Field, ModelAttribute, RequestBody, Valid, Validated, createBinder } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief } from '../support/outcomes.js';

class Member {
  @IsString({ always: true }) name: string;
  @IsIn(['editor'], { groups: ['admin'] }) role: string;
}
class Range {
  @IsInt() from: number;
}
class Filter {
  @IsString() name: string;
  @IsOptional() @Type(() => Range) @ValidateNested() range: Range;
}
class Search {
  @Transform(({ value }) => plainToInstance(Filter, JSON.parse(value)), { toClassOnly: true })
  @ValidateNested()
  filter: Filter;
}
class BareSearch {
  @Transform(({ value }) => JSON.parse(value)) @ValidateNested() filter: Filter;
}
class Loose {
  @IsString() name: string;
  @Expose() exposed: string;
  @Type(() => Number) typed: number;
  @Transform(({ value }) => value) transformed: string;
}

describe.each(hosts)('$name', (host) => {
  const post = async (type, json, ...rest) => (await host.route({ dto: RequestBody(type, ...rest) }))('/', { json });
  const REJECT = { unknownFields: 'reject' };

  test('a property whose rules are all in other groups is stripped', async () => {
    expect((await post(Member, { name: 'a', role: 'root' }, Validated('user'))).body).toEqual({ dto: { name: 'a' } });
    expect((await post(Member, { name: 'a', role: 'root' }, Validated('admin'))).errors).toEqual(['role isIn']);
  });

  test("a property whose rules are all in other groups is refused under 'reject'", async () => {
    const { errors } = await post(Member, { name: 'a', role: 5 }, Validated('user'), REJECT);
    expect(errors).toEqual(['role unknownField']);
  });

  test("a property with only class-transformer's decorators is not on the whitelist", async () => {
    const json = { name: 'a', exposed: 'b', typed: 1, transformed: 'c' };
    expect((await post(Loose, json, Valid())).body).toEqual({ dto: { name: 'a' } });
    expect((await post(Loose, json, Valid(), REJECT)).errors).toEqual(
      ['exposed', 'typed', 'transformed'].map((field) => `${field} unknownField`),
    );
  });

  test('an instance that a transform makes is whitelisted at every depth', async () => {
    const filter = JSON.stringify({ name: 'a', admin: true, range: { from: 1, admin: true } });
    const get = await host.route({ dto: ModelAttribute(Search, Valid()) });
    expect((await get(`/?${new URLSearchParams({ filter })}`)).body).toEqual({
      dto: { filter: { name: 'a', range: { from: 1 } } },
    });
    expect((await post(Search, { filter }, Valid(), REJECT)).errors).toEqual([
      'filter.admin unknownField',
      'filter.range.admin unknownField',
    ]);
  });

  test('a plain object that a transform makes does not pass ValidateNested', async () => {
    expect((await post(BareSearch, { filter: '{"admin":true}' }, Valid())).errors).toEqual(['filter unknownValue']);
  });

  test('what is not on the whitelist stays in a stored object', async () => {
    const target = () => Object.assign(new Member(), { name: 'a', role: 'owner' });
    const { body } = await post(Member, { name: 'b', role: 'root' }, Validated('user'), { target });
    expect(body).toEqual({ dto: { name: 'b', role: 'owner' } });
  });
});

test('the groups decide the whitelist of a nested class too', () => {
  class Team {
    @Type(() => Member) @ValidateNested({ each: true, always: true }) members: Member[];
  }
  const { target } = createBinder(Team, Validated('user'))({ members: [{ name: 'a', role: 'root' }] });
  expect(target).toEqual({ members: [{ name: 'a' }] });
});

test('a property that is stripped has its default', () => {
  class Account {
    @Allow({ always: true }) name: string;
    @IsString({ groups: ['admin'] }) role = 'user';
  }
  class SignUp {
    @Transform(({ value }) => plainToInstance(Account, value)) @ValidateNested({ always: true }) account: Account;
  }
  expect(createBinder(Account, Validated('user'))({ role: 'root' }).target.role).toBe('user');
  expect(createBinder(SignUp, Validated('user'))({ account: { role: 'root' } }).target.account.role).toBe('user');
});

test("a field with one of bindwell's decorators is on every whitelist", () => {
  class Mixed {
    @IsString({ groups: ['admin'] }) role: string;
    @Field(String) note: string;
  }
  class Outer {
    @Transform(({ value }) => plainToInstance(Mixed, value)) @ValidateNested({ always: true }) mixed: Mixed;
  }
  const sent = { role: 'root', note: 'a' };
  expect(createBinder(Mixed, Validated('user'))(sent).target).toEqual({ note: 'a' });
  expect(createBinder(Outer, Validated('user'))({ mixed: sent }).target.mixed).toEqual({ note: 'a' });
});

test('a plain object inside an instance that a transform makes is whitelisted as its declared class', () => {
  class Assigned {
    @Transform(({ value }) => Object.assign(new Filter(), value)) @ValidateNested() filter: Filter;
  }
  const bind = (range) => createBinder(Assigned, Valid())({ filter: { name: 'a', range } });
  expect(bind({ from: 1, admin: true }).target.filter.range).toEqual({ from: 1 });
  expect(brief(bind({ from: 'x' }))).toEqual(['filter.range.from isInt']);
});

describe('disallowed fields', () => {
  class User {
    @Allow() name: string;
    @Allow() admin: boolean;
  }
  class Bare {}
  const emit = (type) => Reflect.metadata('design:type', type);
  const parse = ({ value }) => plainToInstance(User, JSON.parse(value));
  const user = { name: 'a', admin: true };
  const cases = [
    ['one value under each', [Type(() => User), ValidateNested({ each: true })], user],
    ['one value that becomes a list', [emit(Array), Type(() => User), ValidateNested({ each: true })], user],
    ['a list under each on a field for one', [emit(User), Type(() => User), ValidateNested({ each: true })], [user]],
    ['an untyped value under each', [IsObject({ each: true })], user],
    ['an undecorated class', [emit(Bare), IsObject()], user],
    ['an undecorated class in @Type', [Type(() => Bare), IsObject()], user],
    ['a list of an undecorated class', [Type(() => Bare), IsObject({ each: true })], [user]],
    ['a false ValidateIf on text', [ValidateIf(() => false), IsString()], user],
    ['a list under a false ValidateIf on text', [ValidateIf(() => false), IsString()], [user]],
    [
      'a false ValidateIf on a class',
      [ValidateIf(() => false), emit(User), Type(() => User), ValidateNested()],
      [user],
    ],
    ['parsed text', [Transform(parse), ValidateNested()], JSON.stringify(user)],
    ['parsed text after @Type', [Type(() => User), Transform(parse), ValidateNested()], JSON.stringify([user])],
    [
      'a bare parse after @Type',
      [Type(() => User), Transform(({ value }) => JSON.parse(value)), Allow()],
      JSON.stringify(user),
    ],
  ];

  function bound(decorators, sent, pattern) {
    class Dto {}
    for (const decorator of decorators) decorator(Dto.prototype, 'users');
    const binder = new DataBinder(Dto);
    binder.setDisallowedFields(pattern);
    return JSON.stringify([binder.bind({ users: sent }).target.users].flat());
  }

  test.each(cases)('are not set through %s', (_, decorators, sent) => {
    expect(bound(decorators, sent, 'users.admin')).toBe('[{"name":"a"}]');
  });

  test.each(cases.filter(([name]) => /each|list/.test(name)))(
    'of every element are not set through %s',
    (_, decorators, sent) => {
      expect(bound(decorators, sent, 'users[*].admin')).toBe('[{"name":"a"}]');
    },
  );
});

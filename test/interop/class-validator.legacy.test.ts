import 'reflect-metadata';
import 'bindwell/class-validator';
import { Expose, Type } from 'class-transformer';
import {
  IsEmail,
  IsInt,
  IsOptional,
  IsString,
  Min,
  MinLength,
  Validate,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import { Default, NotBlank, RequestBody, Valid, Validated, createBinder, group } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief, warnings } from '../support/outcomes.js';

@ValidatorConstraint({ name: 'isFree', async: true })
class IsFree {
  async validate(name) {
    return name !== 'root';
  }
  defaultMessage() {
    return '{taken}';
  }
}

class Line {
  @Expose({ name: 'unit_count' }) @IsInt() @Min(1) count: number;
}
class Order {
  @IsEmail() email: string;
  @MinLength(3, { groups: ['create'] }) @IsOptional() code: string;
  @IsString({ each: true }) @IsOptional() tags: string[];
  @Type(() => Line) @ValidateNested({ each: true }) lines: Line[];
}
class Account {
  @Validate(IsFree) name: string;
  @NotBlank() note: string;
}

describe.each(hosts)('$name', (host) => {
  const post = async (json, ...rest) => (await host.route({ order: RequestBody(Order, ...rest) }))('/', { json });

  test('an existing DTO is bound, and its nested errors have flat paths', async () => {
    const said = warnings();
    expect((await post({ email: 'a@b.co', lines: [{ unit_count: '2' }], extra: 1 }, Valid())).body).toEqual({
      order: { email: 'a@b.co', lines: [{ unit_count: 2 }] },
    });
    expect(
      (await post({ email: 'x', lines: [{ unit_count: 'x' }, { unit_count: 0 }] }, Valid())).body.errors,
    ).toMatchObject([
      { field: 'lines[0].unit_count', code: 'typeMismatch' },
      { field: 'email', code: 'isEmail', message: 'email must be an email' },
      { field: 'lines[1].unit_count', code: 'min', pointer: '/lines/1/unit_count' },
    ]);
    expect(said).toEqual([]);
  });

  test("hints are class-validator's groups, and partial skips absent fields", async () => {
    expect((await post({ email: 'x', code: 'a' }, Validated('create'))).errors).toEqual(['code minLength']);
    expect((await post({ email: 'x', code: 'a' }, Validated(Default, group('create')))).errors).toEqual([
      'email isEmail',
      'code minLength',
    ]);
    expect((await post({}, Valid(), { partial: true })).status).toBe(200);
  });
});

test('async validators are awaited, beside rules of our own on the same class', async () => {
  const binder = createBinder(Account, Valid());
  expect((await binder.async({ name: 'root' })).allErrors).toMatchObject([
    { code: 'NotBlank' },
    { code: 'isFree', message: '{taken}' },
  ]);
  expect(() => binder({ name: 'root' })).toThrow(/async/);
  expect(brief(createBinder(Order, Valid())(new URLSearchParams('tags=a')))).toEqual(['email isEmail']);
});

test('ValidateNested with no type throws when it is mounted', () => {
  class Untyped {
    @ValidateNested() line: Line;
  }
  expect(() => createBinder(Untyped, Valid())).toThrow('Untyped.line has no type');
});

test('a promise from a validator does not pass a synchronous binder', () => {
  class Undeclared {
    validate() {
      return Promise.resolve(false);
    }
  }
  ValidatorConstraint()(Undeclared);
  class Promised {
    @Validate(Undeclared) name: string;
  }
  expect(() => createBinder(Promised, Valid())({ name: 'a' })).toThrow('returned a promise');
});

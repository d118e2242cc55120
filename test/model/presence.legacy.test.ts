import 'reflect-metadata';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { expect, test } from 'vitest';
import * as b from 'bindwell';

const problems = (result) => result.allErrors.map(({ field, code }) => `${field} ${code}`);
const bind = (type, values) => b.createBinder(type, b.Valid())(values);

@b.RequiredByDefault()
class Line {
  @b.Field(b.Int) count;
}

@b.RequiredByDefault()
class Order {
  @Expose({ name: 'ref' }) @Transform(({ value }) => value?.trim() || null) @b.Field(String) reference;
  @Type(() => Line) @b.Optional() lines;
  @b.Field(String) @b.Nullable() @b.When((order) => order.lines, b.NotBlank()) note = null;
  @Exclude() @b.Field(String) owner;
}

test.each([
  [{ ref: 'a' }, []],
  [{ ref: ' ' }, ['ref NotNull']],
  [{ ref: 'a', lines: null }, ['lines NotNull']],
  [{ ref: 'a', lines: [{}], note: 'n' }, ['lines[0].count NotNull']],
  [{ ref: 'a', lines: [null], note: 'n' }, ['lines NotNull']],
  [{ ref: 'a', lines: [] }, ['note NotBlank']],
])("with class-transformer's decorators, %j has the errors %j", (sent, expected) => {
  expect(problems(bind(Order, sent))).toEqual(expected);
});

test("a mapped type keeps class-transformer's decorators", () => {
  class Patch extends b.PartialType(b.OmitType(Order, ['note'])) {}
  const patch = bind(Patch, { ref: ' a ', lines: [{ count: '1' }], owner: 'me' }).throwIfErrors();
  expect({ ...patch }).toStrictEqual({ reference: 'a', lines: [Object.assign(new Line(), { count: 1 })] });
});

import { transformSync } from '@swc/core';
import * as b from 'bindwell';
import { describe, expect, test } from 'vitest';
import { brief } from '../support/outcomes.js';

/** Compiles a program with SWC, as Next.js does, and gives its class `Subject`. */
function compile(program, transform) {
  const { code } = transformSync(program, {
    jsc: { parser: { syntax: 'ecmascript', decorators: true }, target: 'es2022', transform },
  });
  return new Function('b', `${code}; return Subject;`)(b);
}

test.each([
  ['a field', 'class Subject { @b.NotBlank() name }'],
  ['a getter', 'class Subject { @b.AssertTrue() get isFine() { return false } }'],
  ['a class', '@b.RequiredByDefault() class Subject {}'],
  ['a method', 'class Subject { @b.Params({ id: b.Min(1) }) find(id) {} }'],
  ['a validated class', '@b.Validated() class Subject {}'],
  ['a class with a creator', '@b.Creator() class Subject {}'],
])('the dialect of 2018 is refused on %s, with the setting that mends it', (_, program) => {
  const declare = () => compile(program, { legacyDecorator: false });
  expect(declare).toThrow(b.DeclarationError);
  expect(declare).toThrow('experimentalDecorators');
});

describe.each([
  ['experimentalDecorators', { legacyDecorator: true }],
  ['standard decorators', { decoratorVersion: '2022-03' }],
])('with %s', (_, transform) => {
  const program = `@b.RequiredByDefault() @b.Naming('snake_case') @b.Creator() class Subject {
    @b.Field(b.Int, { readOnly: true }) rowId;
    @b.NotBlank() fullName;
    constructor(fields) { this.fullName = fields.fullName; }
  }`;

  test('readOnly, Naming and Creator are declared', () => {
    const { creator, properties } = b.defaultValidator().describe(compile(program, transform));
    expect([creator, Object.values(properties).map(({ wireName, readOnly }) => [wireName, readOnly])]).toEqual([
      true,
      [
        ['row_id', true],
        ['full_name', undefined],
      ],
    ]);
  });

  test('a mapped type has them, less the creator', () => {
    const result = b.createBinder(b.PartialType(compile(program, transform)), b.Valid())({ row_id: 1, full_name: '' });
    expect([brief(result), { ...result.target }]).toEqual([['full_name NotBlank'], { fullName: '' }]);
  });
});

import 'reflect-metadata';
import 'bindwell/class-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import * as b from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';
import { Type } from 'class-transformer';
import * as cv from 'class-validator';
import { describe, expect, test } from 'vitest';

function schemaOf(...decorators: PropertyDecorator[]) {
  class Dto {}
  for (const decorator of decorators) decorator(Dto.prototype, 'value');
  const schema = toJsonSchema(Dto) as { properties: { value: object }; required?: string[] };
  return { Dto, schema, member: schema.properties.value };
}

const inputOf = (type: object, ...markers: unknown[]) =>
  b.standardSchema(type as never, ...(markers as []))['~standard'].jsonSchema.input({ target: 'draft-2020-12' });

const cases: [PropertyDecorator[], object][] = [
  [[cv.IsInt(), cv.Min(1), cv.Max(9)], { type: 'integer', minimum: 1, maximum: 9 }],
  [[cv.IsPositive(), cv.IsDivisibleBy(5)], { exclusiveMinimum: 0, multipleOf: 5 }],
  [[cv.IsNegative()], { exclusiveMaximum: 0 }],
  [[cv.IsString(), cv.IsNotEmpty()], { type: 'string', minLength: 1 }],
  [[cv.IsNotEmpty(), cv.Length(2, 4)], { minLength: 2, maxLength: 4 }],
  [[cv.MinLength(2), cv.MaxLength(3)], { minLength: 2, maxLength: 3 }],
  [[cv.Matches(/^a+$/)], { pattern: '^a+$' }],
  [[cv.Contains('a.')], { pattern: 'a\\.' }],
  [[cv.IsIn(['a', 'abc'])], { enum: ['a', 'abc'] }],
  [[cv.IsString(), cv.IsNotIn(['a'])], { not: { enum: ['a'] } }],
  [[cv.Equals(true)], { enum: [true] }],
  [[cv.IsOptional(), cv.Min(2)], { type: ['number', 'null'], minimum: 2 }],
  [
    [cv.ArrayNotEmpty(), cv.ArrayMaxSize(2), cv.ArrayUnique(), cv.MinLength(2, { each: true })],
    { minItems: 1, maxItems: 2, uniqueItems: true, items: { type: 'string', minLength: 2 } },
  ],
];

describe("class-validator's rules in JSON Schema", () => {
  test.each(cases)('have their keywords %#', (decorators, keywords) => {
    expect(schemaOf(...decorators).member).toMatchObject(keywords);
  });

  test.each([
    [cv.IsEmail(), 'email'],
    [cv.IsUrl(), 'uri'],
    [cv.IsUUID(), 'uuid'],
    [cv.IsIP(4), 'ipv4'],
  ])('have their formats %#', (decorator, format) => {
    expect(schemaOf(decorator).member).toMatchObject({ type: 'string', format });
  });

  test.each(cases)(
    'allow nothing that the binder refuses, and refuse nothing that both libraries take %#',
    (decorators) => {
      const { Dto, schema } = schemaOf(...decorators);
      const fits = new Ajv2020({ strict: false }).compile(schema);
      const bind = b.createBinder(Dto, b.Valid());
      const values = [undefined, null, true, -5, 0, 1, 5, 10, '', 'a', 'aa', 'abc', 'a.b', 'abcde'];
      for (const value of [...values, [], ['aa'], ['a'], ['aa', 'aa'], ['aa', null], ['aa', 'bb', 'cc']]) {
        const isValid = cv.validateSync(Object.assign(new Dto(), { value })).length === 0;
        expect(fits({ value }), JSON.stringify(value)).toBe(isValid && !bind({ value }).hasErrors());
      }
    },
  );

  test('say nothing under ValidateIf, for a pattern with flags, or for a custom rule of the same name', () => {
    const custom = cv.ValidateBy({
      name: 'min',
      constraints: [3],
      validator: { validate: (text) => text?.length >= 3 },
    });
    for (const decorators of [[cv.ValidateIf(() => false), cv.Min(3)], [cv.IsOptional(), cv.Matches(/a/i)], [custom]]) {
      expect(JSON.stringify(schemaOf(...decorators).schema)).not.toMatch(/"minimum":3|pattern|required/);
    }
  });

  class Line {
    @cv.Min(1) count!: number;
  }
  class Order {
    @cv.IsUUID(undefined, { groups: ['update'] }) id!: string;
    @cv.MaxLength(5, { groups: ['create', 'update'] }) name = 'x';
    @Type(() => Line) @cv.ValidateNested({ each: true }) @cv.IsArray() lines!: Line[];
    @Type(() => Line) @cv.IsObject() loose!: Line;
  }

  test('go on only where ValidateNested leads', () => {
    const { required, $defs } = inputOf(Order, b.Valid());
    expect(required).toEqual(['id', 'lines', 'loose']);
    expect($defs.Line).toMatchObject({ properties: { count: { minimum: 1 } }, required: ['count'] });
    expect($defs.Line_Unchecked.required).toBeUndefined();
  });

  test('follow the groups, as the whitelist does', () => {
    expect(Object.keys(inputOf(Order, b.Validated('create')).properties)).toEqual(['name']);
    expect(inputOf(Order, b.Validated('update')).required).toEqual(['id']);
  });

  test('let a field of PartialType be absent, but not null', () => {
    const schema = inputOf(class Patch extends b.PartialType(Line) {}, b.Valid());
    expect([schema.required, schema.properties.count.type]).toEqual([undefined, 'number']);
  });
});

describe('a built-in rule is known by what it does', () => {
  test('although its message has been translated', () => {
    class Page {
      @cv.IsInt() size!: number;
    }
    const [{ constraintCls }] = cv.getMetadataStorage().getTargetValidationMetadatas(Page, '', true, false) as never[];
    (constraintCls as Function).prototype.defaultMessage = () => 'keine ganze Zahl';
    expect(b.createBinder(Page, b.Valid())({ size: '5' }).throwIfErrors()).toEqual({ size: 5 });
  });

  test.each([
    [(value: unknown) => typeof value === 'string', '5'],
    [(value: unknown) => value === 'all' || Number.isInteger(value), 'all'],
  ])('and a custom one with its name and message gets what it accepts %#', (validate, value) => {
    const defaultMessage = () => '$property must be an integer number';
    const { Dto } = schemaOf(cv.ValidateBy({ name: 'isInt', validator: { validate, defaultMessage } }));
    expect(b.createBinder(Dto, b.Valid())({ value }).throwIfErrors()).toEqual({ value });
  });
});

test.each([' ', '', '\t', [' ']])('blank text for a list of objects is an error, and never [null]: %j', (...sent) => {
  class Line {
    @cv.IsInt() count!: number;
  }
  const { Dto } = schemaOf(
    cv.IsArray(),
    cv.ArrayNotEmpty(),
    Type(() => Line),
  );
  for (const value of [sent[0], sent]) expect(b.createBinder(Dto, b.Valid())({ value }).errorCount).toBe(1);
});

test.each([{ message: '$value is short' }, { message: ({ value }: cv.ValidationArguments) => `${value} is short` }])(
  'a message does not show a writeOnly value %#',
  (options) => {
    const { Dto } = schemaOf(cv.MinLength(20, options), b.Field(String, { writeOnly: true }) as PropertyDecorator);
    const result = b.createBinder(Dto, b.Valid())({ value: 'hunter2' });
    expect(result.errorCount).toBe(1);
    expect(JSON.stringify(result)).not.toContain('hunter2');
  },
);

test('an untouched box under IsOptional does not block a form', async () => {
  class Contact {
    @cv.IsEmail() email!: string;
    @cv.IsOptional() @cv.IsEmail() other?: string;
  }
  const { validate } = b.standardSchema(Contact, { input: 'form' })['~standard'];
  expect(await validate({ email: 'a@example.com', other: '' })).toEqual({ value: { email: 'a@example.com' } });
  expect(await validate({ email: '', other: '' })).toMatchObject({ issues: [{ path: ['email'] }] });
});

test.each([Number, Date, class Line extends b.Model({ count: b.Int }) {}])(
  'a blank element that no rule judges is an error at its index, in JSON and in a form %#',
  (type) => {
    const bind = b.createBinder(
      schemaOf(
        cv.IsArray(),
        cv.ArrayNotEmpty(),
        Type(() => type),
      ).Dto,
      b.Valid(),
    );
    for (const sent of [{ value: [' '] }, new URLSearchParams('value=+&value=+')])
      expect(bind(sent).fieldErrors).toMatchObject([{ field: 'value[0]', code: 'typeMismatch' }]);
  },
);

test('a message does not show a writeOnly value that it has escaped', () => {
  const rule = cv.MinLength(20, { message: ({ value }) => JSON.stringify(value) });
  const { Dto } = schemaOf(rule, b.Field(String, { writeOnly: true }) as PropertyDecorator);
  expect(b.createBinder(Dto, b.Valid())({ value: 'hun"ter2' }).fieldErrors[0]!.message).toBe('is not valid');
});

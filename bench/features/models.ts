// The features of a model or a binder. Each is timed on a parsed value.
import * as b from 'bindwell';
import 'bindwell/class-validator';
import { Expose, Transform } from 'class-transformer';
import { IsBoolean, IsInt, IsNotEmpty, MaxLength, Min } from 'class-validator';
import * as z from 'zod';
import { type Person, members, person, personWith } from './base.js';

/** One feature: a function that binds, and what it is sent beside or in place of the five fields. */
export interface ModelFeature {
  readonly id: string;
  readonly bind: (sent: object) => { hasErrors(): boolean };
  readonly sent: (n: number) => object;
}

const feature = (id: string, bind: ModelFeature['bind'], more: Person = {}): ModelFeature => ({
  id,
  bind,
  sent: (n) => ({ ...person(n), ...more }),
});

const valid = (type: b.TypeLike, options?: b.BinderOptions): ModelFeature['bind'] =>
  b.createBinder(type, b.Valid(), options);

/** A sixth field. */
const field = (id: string, annotations: unknown, extra: unknown): ModelFeature =>
  feature(id, valid(personWith({ extra: annotations })), { extra });

const source = (): b.Class<Person> => personWith({ id: b.Field(b.Int) });
const withGetter = (): b.Class<Person> =>
  class extends source() {
    get label(): string {
      return `${this.name}`;
    }
  };
const Point = b.Model({ x: b.Int, y: b.Int });
const Create = b.group('Create', { extends: [b.Default] });
const Later = b.group('Later');
const Even = b.defineConstraint({ name: 'Even', validate: (value: number) => value % 2 === 0 });
const anyone = { supports: () => true, validate() {} };
const Cents = b.defineType({ name: 'Cents', convert: (text) => Number(text) * 100 });
const Card = b.Model({ kind: b.EnumOf(['card']), number: String });
const Cash = b.Model({ kind: b.EnumOf(['cash']) });

class Created {
  [field: string]: unknown;

  constructor(fields: Person) {
    Object.assign(this, fields);
  }
}

function transformed(decorator: PropertyDecorator): b.Class {
  const type = personWith();
  decorator(type.prototype, 'city');
  return type;
}

function bridged(): b.Class {
  class Old {}
  const rules = {
    name: [IsNotEmpty()],
    city: [MaxLength(80)],
    age: [IsInt(), Min(18)],
    score: [Min(0)],
    active: [IsBoolean()],
  };
  for (const [name, decorators] of Object.entries(rules))
    for (const decorate of decorators) decorate(Old.prototype, name);
  return Old;
}

function standard(input?: 'json' | 'form'): ModelFeature['bind'] {
  const { validate } = b.standardSchema(personWith(), { input })['~standard'];
  return (sent) => {
    const result = validate(sent);
    return { hasErrors: () => 'issues' in result };
  };
}

function withSetter(): b.Class {
  class Named {
    private stored = '';
    get name(): string {
      return this.stored;
    }
    set name(name: string) {
      this.stored = name;
    }
  }
  return b.defineModel(Named as b.Class, members());
}

function restricted(type: b.Class, restrict: (binder: b.DataBinder) => void): ModelFeature['bind'] {
  return (sent) => {
    const binder = new b.DataBinder(type);
    restrict(binder);
    binder.bind(sent);
    binder.validate();
    return binder.bindingResult;
  };
}

const { models } = b.defineSchemas({
  models: {
    Person: {
      fields: {
        name: { type: 'string', constraints: [{ name: 'NotBlank' }] },
        city: { type: 'string' },
        age: { type: 'int' },
        score: { type: 'number' },
        active: { type: 'boolean' },
      },
    },
  },
});

export const plainModel = feature('plain', valid(personWith()));

export const modelFeatures: ModelFeature[] = [
  feature('class-validator', valid(bridged())),
  feature('standardSchema', standard()),
  feature('standardSchema-form', standard('form')),
  feature('Model', valid(b.Model(members()))),
  feature('defineSchemas', valid(models.Person!)),
  feature('subclass', valid(class extends personWith() {})),
  feature('setter', valid(withSetter())),
  feature('RequiredByDefault', valid(personWith({}, b.RequiredByDefault()))),
  feature('OmitType', valid(b.OmitType(source(), ['id']))),
  feature('PickType', valid(b.PickType(source(), Object.keys(members())))),
  feature('OmitType-getter', valid(b.OmitType(withGetter(), ['id']))),
  feature('PartialType', valid(b.PartialType(personWith()))),
  feature('IntersectionType', valid(b.IntersectionType(personWith(), b.Model({ id: b.Int }))), { id: 1 }),
  feature('Creator', valid(b.defineModel(Created, members(), b.Creator()))),
  feature('Naming', valid(personWith({ zipCode: b.Field(String) }, b.Naming('snake_case'))), { zip_code: '0150' }),
  feature('Same', valid(personWith({ again: b.Field(String) }, b.Same({ field: 'again', comparingField: 'city' }))), {
    again: 'Oslo',
  }),
  feature(
    'class-Check',
    valid(
      personWith(
        {},
        b.Check((one: Person) => one.name !== one.city),
      ),
    ),
  ),
  feature('group', b.createBinder(personWith(), b.Validated(Create))),
  feature('groupSequence', b.createBinder(personWith(), b.Validated(b.groupSequence('Steps', [b.Default, Later])))),
  feature('GroupSequence', valid(personWith({}, b.GroupSequence([b.Default, Later])))),
  feature('partial', valid(personWith(), { partial: true })),
  feature('partial-getter', valid(withGetter(), { partial: true })),
  feature('unknownFields', valid(personWith(), { unknownFields: 'reject' })),
  feature('coerce', valid(personWith(), { coerce: false })),
  feature('failFast', valid(personWith(), { validator: b.createValidator({ failFast: true }) })),
  feature('Transform', valid(transformed(Transform(({ value }) => value)))),
  feature('Expose', valid(transformed(Expose({ name: 'town' }))), { town: 'Oslo' }),
  feature(
    'DataBinder',
    restricted(personWith(), () => {}),
  ),
  feature(
    'setDisallowedFields',
    restricted(source(), (binder) => binder.setDisallowedFields('id')),
  ),
  feature(
    'setAllowedFields',
    restricted(source(), (binder) => binder.setAllowedFields('name', 'city', 'age', 'score', 'active')),
  ),
  feature(
    'setRequiredFields',
    restricted(personWith(), (binder) => binder.setRequiredFields('city')),
  ),
  feature(
    'addValidators',
    restricted(personWith(), (binder) => binder.addValidators(anyone)),
  ),
  feature('alias-unsent', valid(personWith({ city: b.Field(String, { aliases: ['town'] }) }))),
  feature('alias-sent', valid(personWith({ zip: b.Field(String, { aliases: ['code'] }) })), { code: '0150' }),
  field('trim', b.Field(String, { trim: true }), ' a '),
  field('readOnly', b.Field(b.Int, { readOnly: true }), 1),
  field('writeOnly', b.Field(String, { writeOnly: true }), 'a'),
  field('Nullable', [b.Field(String), b.Nullable()], null),
  field('Optional', [b.Field(String), b.Optional(), b.NotBlank()], undefined),
  field('When', [b.Field(String), b.When((one: Person) => one.active === true, b.NotBlank())], 'a'),
  field('Check', [b.Field(b.Int), b.Check((n: number) => n > 0)], 2),
  field('defineConstraint', [b.Field(b.Int), Even()], 2),
  field('AnyOf', [b.Field(String), b.AnyOf(b.UUID(), b.Length({ max: 3 }))], 'a'),
  field('AllOf', [b.Field(String), b.AllOf(b.NotBlank(), b.Length({ max: 3 }))], 'a'),
  field('NoneOf', [b.Field(String), b.NoneOf(b.UUID())], 'a'),
  field('defineType', b.Field(Cents), '12'),
  field('nested', [b.Field(Point), b.Valid()], { x: 1, y: 2 }),
  field('ConvertGroup', [b.Field(Point), b.Valid(), b.ConvertGroup({ to: Create })], { x: 1, y: 2 }),
  field('OneOf', [b.Field(b.OneOf('kind', { card: Card, cash: Cash })), b.Valid()], { kind: 'cash' }),
  field('ListOf', [b.Field(b.ListOf(b.Int, b.Min(1))), b.Size({ max: 5 })], [1, 2, 3]),
  field('separator', b.Field(b.ListOf(b.Int), { separator: '|' }), '1|2|3'),
  field('UniqueElements', [b.Field(b.ListOf(b.Int)), b.UniqueElements()], [1, 2, 3]),
  field('SetOf', b.Field(b.SetOf(b.Int)), [1, 2, 3]),
  field('MapOf', b.Field(b.MapOf(b.Int)), { a: 1, b: 2 }),
  field('RecordOf', b.Field(b.RecordOf(b.Int)), { a: 1, b: 2 }),
  field('Keys', b.Field(b.RecordOf(b.Int, b.Keys(b.Length({ max: 3 })))), { a: 1, b: 2 }),
  field('Json', b.Field(b.Json), { a: [1] }),
  field('Zod', b.Field(z.object({ x: z.int() })), { x: 1 }),
  field('EnumOf', b.Field(b.EnumOf(['a', 'b'])), 'b'),
  field('Decimal', [b.Field(b.Decimal), b.Digits({ integer: 5, fraction: 2 })], '12.50'),
  field('BigInt', b.Field(BigInt), '9007199254740993'),
  field('locale', b.Field(Number, { locale: 'de' }), '1.024,5'),
  field('Date', [b.Field(Date), b.Past()], '2020-01-31T10:00:00Z'),
  field('LocalDate', [b.Field(b.LocalDate), b.Past()], '2020-01-31'),
  field('LocalTime', b.Field(b.LocalTime), '10:30'),
  field('LocalDateTime', b.Field(b.LocalDateTime), '2020-01-31T10:30'),
  feature('zone', valid(personWith({ at: b.Field(Date) }), { timeZone: 'Europe/Oslo' }), { at: '2020-01-31T10:30' }),
  field('epoch', b.Field(Date, { epoch: 'seconds' }), 1_580_464_800),
  field('format', b.Field(b.LocalDate, { format: 'dd.MM.yyyy' }), '31.01.2020'),
  field('Duration', b.Field(b.Duration), 'PT1H30M'),
  field('Pattern', b.Pattern(/SKU-\d{4}/), 'SKU-1234'),
  field('Email', b.Email(), 'ada@example.com'),
  field('Url', b.Url(), 'https://example.com/a'),
  field('IpAddress', b.IpAddress(), '192.0.2.1'),
  field('CreditCardNumber', b.CreditCardNumber(), '4111111111111111'),
  field('ISBN', b.ISBN(), '9780306406157'),
  field('Normalized', b.Normalized(), 'Zoë'),
  field('CodePointLength', b.CodePointLength({ max: 9 }), 'Zoë'),
  field('UUID', b.UUID(), '3f2b8c1e-7a4d-4e5f-9a6b-1c2d3e4f5a6b'),
];

import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import * as b from 'bindwell';

// A random model is first a description of its TypeScript type, which is the oracle, and only then a class.

const Other = b.group('Other');
const scalars = { text: [String, 'a'], int: [b.Int, 1], flag: [Boolean, true], day: [b.LocalDate, '2030-01-31'] };
const containers = { list: b.ListOf, set: b.SetOf, map: b.MapOf, record: b.RecordOf };
const markers = {
  none: () => [],
  valid: () => [b.Valid()],
  never: () => [b.When(() => false, b.Valid())],
  other: () => [b.Validated(Other)],
  unvalidated: () => [b.NotValidated()],
};

const { model: models } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.record({ scalar: fc.constantFrom(...Object.keys(scalars)) }),
    fc.record({ container: fc.constantFrom(...Object.keys(containers)), of: tie('type'), nullable: fc.boolean() }),
    tie('model'),
  ),
  model: fc.record({
    making: fc.constantFrom('Model', 'decorators', 'omit', 'intersection', 'partial'),
    fields: fc.array(
      fc.record({
        type: tie('type'),
        optional: fc.boolean(),
        nullable: fc.boolean(),
        hasDefault: fc.boolean(),
        hasRule: fc.boolean(),
        marker: fc.constantFrom(...Object.keys(markers)),
      }),
      { minLength: 1, maxLength: 3 },
    ),
  }),
}));

const nameAt = (index) => `f${index}`;
const defaultOf = ({ type, hasDefault }) => (hasDefault && type.scalar ? scalars[type.scalar][1] : undefined);

const rulesOf = ({ optional, nullable, hasRule, marker }) => [
  ...(optional ? [b.Optional()] : []),
  ...(nullable ? [b.Nullable()] : []),
  ...(hasRule ? [b.NotNull(), b.Check(() => true)] : []),
  ...markers[marker](),
];

const byName = (fields, make) => Object.fromEntries(fields.map((field, index) => [nameAt(index), make(field)]));

function classOf({ making, fields }) {
  if (making === 'decorators') {
    class Decorated {
      constructor() {
        Object.assign(this, byName(fields, defaultOf));
      }
    }
    const members = byName(fields, (field) => [b.Field(typeOf(field.type)), ...rulesOf(field)]);
    return b.defineModel(Decorated, members, b.RequiredByDefault());
  }
  const own = byName(fields, (field) => [
    b.Field(typeOf(field.type), { default: defaultOf(field) }),
    ...rulesOf(field),
  ]);
  if (making === 'omit') return b.OmitType(b.Model({ ...own, extra: String }), ['extra']);
  if (making === 'intersection') return b.IntersectionType(b.Model(own), class Lenient {});
  return making === 'partial' ? b.PartialType(b.Model(own)) : b.Model(own);
}

function typeOf(type) {
  if (type.scalar) return scalars[type.scalar][0];
  if (type.fields) return classOf(type);
  return containers[type.container](typeOf(type.of), ...(type.nullable ? [b.Nullable()] : []));
}

const sometimesNothing = (values) =>
  fc.oneof({ arbitrary: values, weight: 5 }, { arbitrary: fc.constantFrom(undefined, null, '', ' '), weight: 1 });

function valuesOf(type) {
  if (type.scalar) return fc.constant(scalars[type.scalar][1]);
  if (type.fields) return fc.record(byName(type.fields, (field) => sometimesNothing(valuesOf(field.type))));
  const elements = fc.array(sometimesNothing(valuesOf(type.of)), { maxLength: 2 });
  if (type.container === 'list' || type.container === 'set') return elements;
  return elements.map((values) => Object.fromEntries(values.map((value, index) => [`k${index}`, value])));
}

/** The paths at which a value is not of its type. */
function lies(type, value, path, { optional, nullable } = {}) {
  if (value === undefined) return optional ? [] : [path];
  if (value === null) return nullable ? [] : [path];
  if (type.scalar) return [];
  if (type.container) {
    const elements = type.container === 'record' ? Object.values(value) : [...value.values()];
    return elements.flatMap((element) => lies(type.of, element, `${path}[]`, type));
  }
  return type.fields.flatMap((field, index) => {
    const leeway = { ...field, optional: field.optional || type.making === 'partial' };
    return lies(field.type, value[nameAt(index)], `${path}.${nameAt(index)}`, leeway);
  });
}

function pairsOf(value, key) {
  if (value === undefined) return [];
  if (value === null) return [[`_${key}`, 'on']];
  if (typeof value !== 'object') return [[key, String(value)]];
  return Object.entries(value).flatMap(([name, inner]) => pairsOf(inner, key ? `${key}[${name}]` : name));
}

test('a validated target holds null or undefined only where its type allows, and nothing else is refused for that', () => {
  vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const cases = models.chain((model) =>
    fc.tuple(fc.constant(model), fc.array(valuesOf(model), { minLength: 4, maxLength: 4 })),
  );
  const groups = fc.constantFrom([], [Other], [b.groupSequence('Steps', [Other, b.Default])]);
  const seen = { accepted: 0, refused: 0 };
  const property = fc.property(cases, groups, ([model, bodies], hints) => {
    const binder = b.createBinder(classOf(model), b.Validated(...hints));
    for (const sent of bodies.flatMap((body) => [body, new URLSearchParams(pairsOf(body, ''))])) {
      const { target, allErrors } = binder(sent);
      if (allErrors.some(({ bindingFailure }) => bindingFailure)) continue;
      const untrue = lies(model, target, '');
      seen[allErrors.length > 0 ? 'refused' : 'accepted']++;
      expect(allErrors.length > 0, untrue.join()).toBe(untrue.length > 0);
    }
  });
  fc.assert(property, { seed: 13, numRuns: 400 });
  expect(Math.min(seen.accepted, seen.refused)).toBeGreaterThan(500);
});

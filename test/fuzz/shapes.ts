// Random types. A shape has a `type`, the `rules` that fit it, a `sample` to send, and `trust`, which uses a value as
// code that believes its TypeScript type would, and throws if that was a lie.
import assert from 'node:assert/strict';
import { Expose, Transform } from 'class-transformer';
import * as b from 'bindwell';
import { oddKey } from './odd-values.js';
import { opaque, scalars, upload } from './scalars.js';

/** As in Java, whatever has no `NotNull` may be absent. */
export const trusting = (shape, { isRequired }) =>
  function trust(value) {
    if (value === null || value === undefined) assert(!isRequired, `A required ${shape.name} is ${value}.`);
    else shape.trust(value);
  };

/** A rule may run before those of the objects inside its value, so it trusts no more than their classes. */
const inRule = (shape) => ({ ...shape, trust: shape.trustInRule ?? shape.trust });

/** Rules for a value of a shape, and whether they require one. */
export function rulesFor(random, shape) {
  const isRequired = random.chance(0.25);
  const check = (value) => inRule(shape).trust(value) !== false;
  const rules = [
    isRequired && b.NotNull(),
    shape.rules.length > 0 && random.chance(0.3) && random.pick(shape.rules),
    random.chance(0.4) && b.Check(check),
    random.chance(0.1) && b.Check(async (value) => check(value), { async: true }),
  ];
  return { isRequired, rules: rules.filter(Boolean) };
}

const containers = [
  { name: 'ListOf', class: Array, valuesOf: (list) => list },
  { name: 'ListOf', class: Array, valuesOf: (list) => list },
  { name: 'SetOf', class: Set, valuesOf: (set) => [...set] },
  { name: 'MapOf', class: Map, valuesOf: (map) => [...map.values()], isKeyed: true },
  { name: 'RecordOf', class: Object, valuesOf: Object.values, isKeyed: true },
];

function containerOf(random, element, container) {
  const { rules, isRequired } = rulesFor(random, element);
  const keyRules = container.isKeyed && random.chance(0.3) ? [b.Keys(b.Size({ max: 5 }))] : [];
  const each = (trust) => (value) => {
    assert.equal(Object.getPrototypeOf(value), container.class.prototype);
    container.valuesOf(value).forEach(trust);
  };
  return {
    name: `${container.name}(${element.name})`,
    type: b[container.name](element.type, ...rules, ...keyRules),
    options: { ...element.options, ...(container.class === Array && random.chance(0.1) && { separator: '|' }) },
    rules: [b.Size({ max: 2 }), b.NotEmpty(), ...(container.class === Array ? [b.UniqueElements()] : [])],
    hasModels: element.hasModels,
    trust: each(trusting(element, { isRequired })),
    trustInRule: each(trusting(inRule(element), { isRequired })),
    sample(source, inner) {
      const values = source.upTo(3, () => inner(element));
      if (!container.isKeyed) return values;
      return new Map(values.map((value, index) => [source.chance(0.2) ? oddKey(source) : `k${index}`, value]));
    },
  };
}

export const listOf = (random, element) => containerOf(random, element, containers[0]);

const transforms = [
  ({ value }) => value,
  ({ value }) => value.trim(),
  ({ value }) => [value].flat(),
  ({ value }) => (typeof value === 'string' ? JSON.parse(value) : value),
  ({ obj, key }) => obj[key] ?? obj.b,
];

/** Whether a field of a `RequiredByDefault` class may be absent or `null`. */
const presenceOf = (random) => random.some([b.Optional(), b.Nullable()], 0.25);

function fieldOf(random, key, depth, { isStrict }) {
  const shape = anyShape(random, depth);
  const { rules, isRequired } = rulesFor(random, shape);
  const naming = random.pick([
    {},
    {},
    {},
    {},
    { name: `${key}_sent` },
    { name: `${key}[x]` },
    { aliases: [`${key}2`] },
  ]);
  const presence = isStrict && !isRequired ? presenceOf(random) : [];
  const conditional = random.chance(0.1)
    ? [
        b.When(
          (bean) => bean.a !== undefined,
          b.Check(() => true),
        ),
      ]
    : [];
  return {
    key,
    shape,
    names: [naming.name ?? key, ...(naming.aliases ?? [])],
    isRequired: isRequired || (isStrict && presence.length === 0),
    transform: random.chance(0.08) ? random.pick(transforms) : undefined,
    annotations: [
      b.Field(shape.type, { ...shape.options, ...naming, writeOnly: random.chance(0.1) }),
      ...(shape.hasModels ? [b.Valid()] : []),
      ...presence,
      ...rules,
      ...conditional,
    ],
  };
}

/** Each way to declare a class. */
const dialects = [
  { declare: (members, rules) => b.defineModel(class Sent {}, members, ...rules) },
  { declare: (members, rules) => b.defineModel(class Sent {}, members, ...rules) },
  { declare: (members, rules) => b.OmitType(b.defineModel(class Sent {}, members, ...rules), []) },
  {
    declare: (members, rules) => b.defineModel(class Sent {}, members, b.RequiredByDefault(), ...rules),
    isStrict: true,
  },
  { declare: (members, rules) => class Sent extends b.Model(members, ...rules) {}, isStrict: true },
];

function classOf(random, dialect, fields, more) {
  const members = fields.map(({ key, annotations }) => [key, annotations]);
  // Under `partial`, even a required field may be absent.
  const readsFields = (bean) =>
    fields.every(
      (field) => bean[field.key] === undefined || trusting(inRule(field.shape), field)(bean[field.key]) !== false,
    );
  const classRules = [
    random.chance(0.3) && b.Check(readsFields),
    random.chance(0.1) && fields.length > 1 && b.Same({ field: fields[0].key, comparingField: fields[1].key }),
  ];
  const type = dialect.declare({ ...Object.fromEntries(members), ...more }, classRules.filter(Boolean));
  for (const { key, transform } of fields.filter((field) => field.transform)) {
    Transform(transform, { toClassOnly: true })(type.prototype, key);
    if (random.chance(0.5)) Expose()(type.prototype, key);
  }
  return type;
}

/** A class. */
export function modelShape(random, depth) {
  const dialect = random.pick(dialects);
  const keys = ['a', ...random.some(['b', 'c', 'd', 'length', 'name'], 0.45)];
  const fields = keys.map((key) => fieldOf(random, key, depth - 1, dialect));
  const isRecursive = random.chance(0.2);
  const more = isRecursive ? { next: [b.Field(() => type), b.Valid(), b.Optional()] } : {};
  const type = classOf(random, dialect, fields, more);
  const isInstance = (value) => assert.equal(Object.getPrototypeOf(value), type.prototype);
  const described = fields.map(({ names, shape, transform }) =>
    `${names.join('|')}: ${shape.name} ${transform ?? ''}`.trim(),
  );
  const shape = {
    name: `${dialect.isStrict ? 'strict ' : ''}{ ${described.join(', ')} }`,
    type,
    paths: keys,
    rules: [],
    hasModels: true,
    trust(value) {
      isInstance(value);
      for (const field of fields) trusting(field.shape, field)(value[field.key]);
    },
    trustInRule: isInstance,
    sample(source, inner, level) {
      const sent = fields.filter(({ isRequired }) => isRequired || source.chance(0.7));
      const entries = new Map(sent.map((field) => [source.pick(field.names), inner(field.shape)]));
      return isRecursive && level < 4 && source.chance(0.5) ? entries.set('next', inner(shape)) : entries;
    },
  };
  return shape;
}

/** One of two classes. */
export function oneOfShape(random, depth) {
  const variants = { x: modelShape(random, depth), y: modelShape(random, depth) };
  const variantOf = (value) => Object.values(variants).find(({ type }) => value instanceof type);
  const options = random.chance(0.3) ? { default: 'x' } : {};
  return {
    name: `OneOf(${variants.x.name}, ${variants.y.name})`,
    type: b.OneOf('kind', { x: variants.x.type, y: variants.y.type }, options),
    rules: [],
    hasModels: true,
    trust: (value) => variantOf(value).trust(value),
    trustInRule: (value) => variantOf(value).trustInRule(value),
    sample(source, inner, level) {
      const kind = source.pick(['x', 'y']);
      return variants[kind].sample(source, inner, level).set('kind', inner({ sample: () => kind }));
    },
  };
}

/** Any type, nested up to `depth` levels. */
export function anyShape(random, depth) {
  const roll = random.below(depth > 0 ? 20 : 11);
  if (roll < 9) return random.pick(scalars);
  if (roll < 11) return random.pick([...opaque, upload, upload]);
  if (roll < 16) return containerOf(random, anyShape(random, depth - 1), random.pick(containers));
  return roll < 19 ? modelShape(random, depth) : oneOfShape(random, depth);
}

// Random types. A shape has a `type`, the `rules` that fit it, a `sample` to send, and `trust`, which uses a value as
// code that believes its TypeScript type would, and throws if that was a lie.
import assert from 'node:assert/strict';
import { Expose, Transform } from 'class-transformer';
import * as b from 'bindwell';
import { dialects } from './classes.js';
import { oddKey } from './odd-values.js';
import { anyScalar, opaque, upload } from './scalars.js';

/** As in Java, whatever has no `NotNull` may be absent. */
export const trusting = (shape, { isRequired }) =>
  function trust(value) {
    if (value === null || value === undefined) assert(!isRequired, `A required ${shape.name} is ${value}.`);
    else shape.trust(value);
  };

/** A rule may run before those of the objects inside its value, so it trusts no more than their classes. */
const inRule = (shape) => ({ ...shape, trust: shape.trustInRule ?? shape.trust });

/** A group that some arguments are validated for, beside `Default`. */
export const Strict = b.group('Strict');

/** Rules for a value of a shape, and whether they require one. */
export function rulesFor(author, shape) {
  const isRequired = author.chance(0.25);
  const check = (value) => inRule(shape).trust(value) !== false;
  const rules = [
    isRequired && b.NotNull(),
    shape.rules.length > 0 && author.chance(0.3) && author.pick(shape.rules),
    author.chance(0.4) && b.Check(author.wrap(check)),
    author.chance(0.1) &&
      b.Check(
        author.wrap(async (value) => check(value)),
        { async: true },
      ),
    author.chance(0.1) && author.pick([b.NotNull, b.Null])({ groups: [Strict] }),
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

function containerOf(author, element, container) {
  const { rules, isRequired } = rulesFor(author, element);
  const keyRules = container.isKeyed && author.chance(0.3) ? [b.Keys(b.Size({ max: 5 }))] : [];
  const each = (trust) => (value) => {
    assert.equal(Object.getPrototypeOf(value), container.class.prototype);
    container.valuesOf(value).forEach(trust);
  };
  return {
    name: `${container.name}(${element.name})`,
    type: b[container.name](element.type, ...rules, ...keyRules),
    options: { ...element.options, ...(container.class === Array && author.chance(0.1) && { separator: '|' }) },
    rules: [b.Size({ max: 2 }), b.NotEmpty(), ...(container.class === Array ? [b.UniqueElements()] : [])],
    hasModels: element.hasModels,
    trust: each(trusting(element, { isRequired })),
    trustInRule: each(trusting(inRule(element), { isRequired })),
    sample(source, inner) {
      const values = source.upTo(4, () => inner(element));
      if (!container.isKeyed) return values;
      return new Map(values.map((value, index) => [source.chance(0.2) ? oddKey(source) : `k${index}`, value]));
    },
  };
}

export const listOf = (author, element) => containerOf(author, element, containers[0]);

const transforms = [
  ({ value }) => value,
  ({ value }) => value.trim(),
  ({ value }) => [value].flat(),
  ({ value }) => (typeof value === 'string' ? JSON.parse(value) : value),
  ({ obj, key }) => obj[key] ?? obj.b,
];

/** Whether a field of a `RequiredByDefault` class may be absent or `null`. */
const presenceOf = (author) => author.some([b.Optional(), b.Nullable()], 0.25);

const NAMINGS = [
  ...Array.from({ length: 4 }, () => ({ nameOf: (key) => key })),
  { style: 'snake_case', nameOf: (key) => key.replace('P', '_p') },
  { style: (key) => `x-${key}`, nameOf: (key) => `x-${key}` },
];

function conditionalRules(author, shape) {
  const condition = author.wrap(author.pick([(bean) => bean.a !== undefined, (bean) => bean.b === undefined]));
  return author.chance(0.15) ? [b.When(condition, author.pick([b.NotNull(), ...shape.rules]))] : [];
}

const cascadeOf = (author) =>
  author.pick([
    [b.Valid()],
    [b.Valid()],
    [b.Valid()],
    [b.Validated(b.Default, Strict)],
    [b.Valid(), b.ConvertGroup(Strict, b.Default)],
  ]);

function fieldOf(author, key, depth, { isStrict, isPartial }, { nameOf }) {
  const shape = anyShape(author, depth);
  const naming = author.pick([
    {},
    {},
    {},
    {},
    { name: `${key}_sent` },
    { name: `${key}[x]` },
    { aliases: [`${key}2`] },
  ]);
  const readOnly = !naming.aliases && author.chance(0.07);
  const { rules, isRequired } = readOnly ? { rules: [] } : rulesFor(author, shape);
  const presence = isStrict && !isRequired ? presenceOf(author) : [];
  return {
    key,
    shape,
    names: [naming.name ?? nameOf(key), ...(naming.aliases ?? [])],
    isRequired: !isPartial && !readOnly && (isRequired || (isStrict && presence.length === 0)),
    transform: author.chance(0.08) ? author.pick(transforms) : undefined,
    annotations: [
      b.Field(shape.type, { ...shape.options, ...naming, readOnly, writeOnly: !readOnly && author.chance(0.1) }),
      ...(shape.hasModels ? cascadeOf(author) : []),
      ...presence,
      ...rules,
      ...(readOnly ? [] : conditionalRules(author, shape)),
    ],
  };
}

function classOf(author, dialect, { style }, fields, more) {
  const members = Object.fromEntries(fields.map(({ key, annotations }) => [key, annotations]));
  // Under `partial`, even a required field may be absent.
  const readsFields = (bean) =>
    fields.every(
      (field) => bean[field.key] === undefined || trusting(inRule(field.shape), field)(bean[field.key]) !== false,
    );
  const onClass = [
    style && b.Naming(typeof style === 'function' ? author.wrap(style) : style),
    author.chance(0.3) && b.Check(author.wrap(readsFields)),
    author.chance(0.1) && fields.length > 1 && b.Same({ field: fields[0].key, comparingField: fields[1].key }),
    ...(author.chance(0.08) ? [b.GroupSequence([b.Default, Strict])] : author.annotations()),
  ];
  const type = dialect.declare(author, { ...members, ...more, ...author.members() }, onClass.filter(Boolean));
  for (const { key, transform } of fields.filter((field) => field.transform)) {
    Transform(author.wrap(transform), { toClassOnly: true })(type.prototype, key);
    if (author.chance(0.5)) Expose()(type.prototype, key);
  }
  return type;
}

/** A class. */
export function modelShape(author, depth) {
  const [dialect, naming] = [author.pick(dialects), author.pick(NAMINGS)];
  const keys = ['a', ...author.some(['b', 'c', 'unitPrice', 'length', 'name'], 0.45)];
  const fields = keys.map((key) => fieldOf(author, key, depth - 1, dialect, naming));
  const isRecursive = author.chance(0.2);
  const more = isRecursive ? { next: [b.Field(() => type), b.Valid(), b.Optional()] } : {};
  const type = classOf(author, dialect, naming, fields, more);
  const isInstance = (value) => assert.equal(Object.getPrototypeOf(value), type.prototype);
  const described = fields.map(({ names, shape, transform }) =>
    `${names.join('|')}: ${shape.name} ${transform ?? ''}`.trim(),
  );
  const shape = {
    name: `${dialect.name} { ${described.join(', ')} }`,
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
      const goesOn = isRecursive && level < 4 && source.chance(0.5);
      return goesOn ? entries.set(naming.nameOf('next'), inner(shape)) : entries;
    },
  };
  return shape;
}

/** One of two classes. */
export function oneOfShape(author, depth) {
  const variants = { x: modelShape(author, depth), y: modelShape(author, depth) };
  const variantOf = (value) => Object.values(variants).find(({ type }) => value instanceof type);
  const options = author.chance(0.3) ? { default: 'x' } : {};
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
export function anyShape(author, depth) {
  const roll = author.below(depth > 0 ? 20 : 11);
  if (roll < 9) return anyScalar(author);
  if (roll < 11) return author.pick([...opaque, upload, upload]);
  if (roll < 16) return containerOf(author, anyShape(author, depth - 1), author.pick(containers));
  return roll < 19 ? modelShape(author, depth) : oneOfShape(author, depth);
}

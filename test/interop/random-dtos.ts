import 'reflect-metadata';
import { Expose, Transform, Type, plainToInstance } from 'class-transformer';
import * as cv from 'class-validator';

// Random DTOs and data for them. They stay clear of the differences that docs/class-validator.md lists: no value can be
// converted to another type, and only a field that is on every whitelist has a default or another name.

export function randomSource(seed) {
  let state = Math.imul(seed, 0x9e37_79b9);
  function next() {
    state = (state + 0x6d2b_79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }
  const pick = (items) => items[Math.floor(next() * items.length)];
  return {
    pick,
    chance: (odds) => next() < odds,
    some: (most, make) => Array.from({ length: Math.floor(next() * (most + 1)) }, make),
  };
}

const custom = (name, validate) => (options) =>
  cv.ValidateBy({ name, validator: { validate, defaultMessage: () => '$target.$property is not $value' } }, options);

const ID = '507f1f77bcf86cd799439011';
const ODD_VALUES = [2, -3, 50, 1.5, 'x', 'some words', true, false, null, {}, { admin: true }];

const kinds = [
  { emits: Number, good: [2, 7], rules: [cv.IsInt, (o) => cv.Min(2, o), (o) => cv.Max(9, o), cv.IsPositive] },
  { emits: Number, good: [2.5, 7], rules: [(o) => cv.IsNumber({}, o), (o) => cv.IsIn([2.5, 7], o), cv.IsDefined] },
  {
    emits: String,
    good: ['abc', 'a@b.co'],
    rules: [cv.IsString, (o) => cv.Length(3, 6, o), (o) => cv.Matches(/^a/, o), cv.IsNotEmpty],
  },
  {
    emits: String,
    good: ['a@b.co'],
    rules: [
      (o) => cv.IsEmail({}, o),
      (o) => cv.Contains('@', o),
      (o) => cv.Matches(/o$/, o),
      (o) => cv.Matches(/^a/, o),
    ],
  },
  { emits: class ObjectId {}, good: [ID], rules: [cv.IsMongoId, cv.IsHexadecimal, cv.IsNotEmpty] },
  { emits: Boolean, good: [true], rules: [cv.IsBoolean, (o) => cv.Equals(true, o)] },
  { emits: String, good: ['red', 'blue'], rules: [(o) => cv.IsEnum({ Red: 'red', Blue: 'blue' }, o), cv.Allow] },
  {
    emits: class Credentials {},
    good: [{ user: 'a', more: { n: 1 } }],
    rules: [cv.IsObject, (o) => cv.IsNotEmptyObject({}, o)],
  },
  {
    emits: Object,
    good: ['Y', 4],
    rules: [custom('isBoolean', (v) => v === 'Y' || v === 4), custom('isFree', async (v) => v !== 'x')],
  },
];

const transforms = [
  ({ value }) => value,
  ({ value }) => (typeof value === 'string' ? value.trim() : value),
  ({ value }) => (value === 7 || value === 'abc' || value === null ? undefined : value),
  ({ value, obj }) => (obj.on ? value : 'x'),
];

const emit = (type) => Reflect.metadata('design:type', type);
const isOn = (object) => object.on === true;

function groupOptions({ pick }) {
  return pick([{}, {}, {}, { groups: ['a'] }, { groups: ['b'] }, { groups: ['a', 'b'] }, { always: true }]);
}

function conditions(random, options) {
  return [
    ...(random.chance(0.5) ? [cv.IsOptional(options())] : []),
    ...(random.chance(0.25) ? [cv.ValidateIf(isOn, options())] : []),
  ];
}

function valueField(random) {
  const { pick, chance, some } = random;
  const kind = pick(kinds);
  const shape = pick(['one', 'one', 'each', 'array']);
  const options = () => groupOptions(random);
  const ruleOptions = () => ({ ...options(), each: shape !== 'one', ...(chance(0.1) && { validateIf: isOn }) });
  const rules = [pick(kind.rules), ...some(2, () => pick(chance(0.1) ? pick(kinds).rules : kind.rules))];
  const decorators = [...rules.map((rule) => rule(ruleOptions())), ...conditions(random, options)];
  if (shape === 'array')
    decorators.push(cv.IsArray(options()), pick([cv.ArrayUnique(options()), cv.ArrayMaxSize(2, options())]));
  if (chance(0.5)) decorators.unshift(emit(shape === 'array' ? Array : kind.emits));
  if (shape !== 'array' && chance(0.25)) decorators.push(Transform(pick(transforms)));
  const one = (isFaulty) => (isFaulty() ? pick(ODD_VALUES) : pick(kind.good));
  const field = {
    decorators,
    value: ({ isFaulty }) =>
      shape === 'array' || (shape === 'each' ? chance(0.5) : isFaulty() && chance(0.2))
        ? some(3, () => one(isFaulty))
        : one(isFaulty),
  };
  if (shape !== 'one' || !chance(0.2)) return field;
  decorators.push(cv.Allow({ always: true }));
  return chance(0.5) ? { ...field, initial: pick(kind.good) } : { ...field, isRenamed: true };
}

function typedField(random) {
  const [type, rule, values] = random.pick([
    [Number, cv.IsInt, [7, '7', '1.5', null]],
    [String, cv.IsString, ['a', 7, true, null]],
    [Date, cv.IsDate, ['2030-01-31T14:05:00Z', null]],
  ]);
  const each = random.chance(0.3);
  const options = () => groupOptions(random);
  const decorators = [Type(() => type), rule({ ...options(), each }), ...conditions(random, options)];
  if (random.chance(0.3)) decorators.push(Transform(transforms[2]));
  const one = () => random.pick(values);
  return { decorators, value: () => (each && random.chance(0.7) ? random.some(3, one) : one()) };
}

/** A property with class-transformer's decorators alone, or with none. */
function unlistedField({ pick }) {
  const decorators = pick([[], [Type(() => Number)], [Transform(transforms[0])]]);
  return { decorators, isUnlisted: true, value: () => 7 };
}

function nestedField(random, depth) {
  const { pick, chance, some } = random;
  const inner = randomDto(random, depth + 1);
  const options = groupOptions(random);
  const each = chance(0.5);
  const spelling = pick(['object', 'object', 'object', 'transformed', 'text', 'typed text', 'bare text']);
  const isConditional = chance(0.25);
  const decorators = [cv.ValidateNested({ ...options, each })];
  if (chance(0.5)) decorators.push(cv.IsOptional(options));
  if (isConditional) decorators.push(cv.ValidateIf(isOn, options));
  if (!each && chance(0.5)) decorators.unshift(emit(inner.type));
  if (spelling !== 'text') decorators.push(Type(() => inner.type));
  if (spelling === 'transformed')
    decorators.push(Transform(({ value }) => (Array.isArray(value) ? [...value] : value)));
  const parse = (text) => (spelling === 'bare text' ? JSON.parse(text) : plainToInstance(inner.type, JSON.parse(text)));
  const isText = spelling.endsWith('text');
  if (isText) decorators.push(Transform(({ value }) => parse(value)));
  function value(state, on) {
    // Where class-validator does not look, it strips nothing.
    const inside = { ...state, onlyListed: state.onlyListed || (isConditional && !on) };
    if (!isText && state.isFaulty()) return pick([5, 'x', null, true]);
    const data = each && chance(0.7) ? some(3, () => inner.data(inside)) : inner.data(inside);
    return isText ? JSON.stringify(data) : data;
  }
  return { decorators, value };
}

function randomField(random, depth) {
  const make = random.pick([
    valueField,
    valueField,
    valueField,
    typedField,
    unlistedField,
    ...(depth < 2 ? [nestedField, nestedField] : []),
  ]);
  return make(random, depth);
}

function declare(parent, fields) {
  const initials = fields.filter((field) => 'initial' in field).map(({ name, initial }) => [name, initial]);
  class Dto extends parent {
    constructor() {
      super();
      Object.assign(this, structuredClone(Object.fromEntries(initials)));
    }
  }
  for (const { name, decorators, isRenamed } of fields) {
    for (const decorator of decorators) decorator(Dto.prototype, name);
    if (isRenamed) Expose({ name: `${name}_sent` })(Dto.prototype, name);
  }
  return Dto;
}

function isListed(type, name, groups) {
  const all = cv.getMetadataStorage().getTargetValidationMetadatas(type, '', false, false, groups);
  return all.some(({ propertyName }) => propertyName === name);
}

/** A class, perhaps with a parent, and a function that makes data for it. */
export function randomDto(random, depth = 0) {
  const named = (prefix) => random.some(3, (_, index) => ({ ...randomField(random, depth), name: prefix + index }));
  const inherited = [
    { name: 'on', decorators: [cv.Allow({ always: true })] },
    ...(random.chance(0.3) ? named('p') : []),
  ];
  const own = named('f');
  // A subclass's rule takes the place of its parent's.
  const restated = inherited
    .filter((field) => field.decorators.length === 1 && field.isUnlisted)
    .map(({ name }) => ({ name, decorators: [cv.IsInt()] }));
  const type = declare(declare(class {}, inherited), [...own, ...restated]);
  function data(state) {
    const sent = { on: random.chance(0.5) };
    for (const { name, value, isRenamed, isUnlisted } of [...inherited.slice(1), ...own]) {
      const isSkipped = state.onlyListed && !isListed(type, name, state.groups);
      if (!isSkipped && !state.isFaulty() && !(isUnlisted && random.chance(0.5)))
        sent[isRenamed ? `${name}_sent` : name] = value(state, sent.on);
    }
    if (!state.onlyListed && random.chance(0.3)) sent.admin = true;
    return sent;
  }
  return { type, data };
}

import fc from 'fast-check';

// Definitions for defineSchemas, and inputs that are near enough to them to reach every rule.

const bound = fc.integer({ min: 0, max: 3 });
const groups = fc.constantFrom(undefined, undefined, ['A'], ['B'], ['Default', 'A']);
const rule = (name, attributes = {}) => fc.record({ name: fc.constant(name), groups, ...attributes });
const numberRules = [
  rule('Min', { value: bound }),
  rule('Max', { value: bound }),
  rule('Positive'),
  rule('DecimalMax', { value: fc.constant('1.5'), inclusive: fc.boolean() }),
];
const sizeRules = [rule('NotEmpty'), rule('Size', { min: bound }), rule('Size', { max: bound })];
const textRules = [...sizeRules, rule('NotBlank'), rule('Pattern', { regexp: fc.constantFrom('a+', 'a|b.?') })];
const anyOf = rule('AnyOf', {
  constraints: fc.constant([
    { name: 'Length', min: 2 },
    { name: 'Pattern', regexp: 'a' },
  ]),
});
const noneOf = rule('NoneOf', { constraints: fc.constant([{ name: 'Pattern', regexp: 'b' }]) });

function rulesFor(type) {
  const own = {
    string: [...textRules, anyOf, noneOf],
    int: numberRules,
    number: numberRules,
    boolean: [rule('AssertTrue')],
  }[type];
  return fc.array(
    fc.oneof(rule('NotNull'), rule('NotNull'), rule('Null'), ...(own ?? (type.list || type.map ? sizeRules : []))),
    { maxLength: 2 },
  );
}

const leaf = fc.constantFrom('string', 'int', 'number', 'boolean', { enum: ['x', 'y'] }, 'Child', 'Leaf');
const defaults = { string: 'a', int: 1, boolean: false };

const field = (types) =>
  types.chain((type) =>
    fc.record({
      type: fc.constant(type),
      constraints: rulesFor(type),
      each: type.list || type.map ? rulesFor(type.list ?? type.map) : fc.constant(undefined),
      valid: fc.boolean(),
      default: fc.constantFrom(undefined, defaults[type]),
    }),
  );

const modelOf = (types) =>
  fc.record({
    fields: fc.dictionary(fc.constantFrom('a', 'b', 'c', 'd'), field(types), { minKeys: 1, noNullPrototype: true }),
  });
const anyType = fc.oneof(
  leaf,
  leaf.map((list) => ({ list })),
  leaf.map((map) => ({ map })),
);

export const definitions = fc.record({
  groups: fc.constant({ A: {}, B: { extends: ['Default'] }, Ordered: { sequence: ['A', 'B'] } }),
  models: fc.record({
    Root: modelOf(anyType),
    Child: modelOf(anyType),
    Leaf: modelOf(fc.constantFrom('string', 'int', 'number', 'boolean')),
  }),
});

export const groupNames = fc.constantFrom(['Default'], ['A'], ['B'], ['Default', 'A'], ['Ordered']);

const scalars = {
  string: fc.constantFrom('', ' ', 'a', 'b', 'aa', 'bcd'),
  int: fc.integer({ min: -1, max: 4 }),
  number: fc.constantFrom(-0.5, 0, 1.5, 2.25),
  boolean: fc.boolean(),
};

/** JSON of the right types, with `junk` mixed in if it is given. */
export function inputs(definition, type, junk?, depth = 0) {
  const inside = (nested) => inputs(definition, nested, junk, depth + 1);
  const members = () => Object.entries(definition.models[type].fields).map(([name, one]) => [name, inside(one.type)]);
  const typed =
    depth > 3
      ? fc.constant(null)
      : type.enum
        ? fc.constantFrom(...type.enum)
        : type.list
          ? fc.array(inside(type.list), { maxLength: 3 })
          : type.map
            ? fc.dictionary(fc.constantFrom('k', 'l'), inside(type.map), { noNullPrototype: true })
            : (scalars[type] ??
              fc.oneof(
                ...[[], undefined].map((requiredKeys) =>
                  fc.record(Object.fromEntries(members()), { requiredKeys, noNullPrototype: true }),
                ),
              ));
  return depth === 0 ? typed : fc.oneof({ arbitrary: typed, weight: 8 }, fc.constant(null), ...(junk ? [junk] : []));
}

export const cases = (junk?) =>
  definitions.chain((definition) =>
    fc.record({
      definition: fc.constant(definition),
      names: groupNames,
      sent: fc.array(inputs(definition, 'Root', junk), { minLength: 8, maxLength: 8 }),
    }),
  );

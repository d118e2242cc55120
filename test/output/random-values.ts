import {
  Creator,
  Field,
  Json,
  ListOf,
  MapOf,
  Naming,
  OneOf,
  RecordOf,
  SetOf,
  Size,
  Valid,
  defineModel,
} from 'bindwell';
import { Exclude, Expose } from 'class-transformer';
import fc from 'fast-check';

// A tree that describes a declared class, the class that its value really has, and that value.

const hiding = fc.constantFrom('no', 'no', 'readOnly', 'writeOnly', 'excluded');

export const trees = fc.letrec((tie) => ({
  tree: fc.record({
    value: fc.constantFrom('row', 'instance', 'entity', 'entity', 'toJSON'),
    excludesOthers: fc.constantFrom('no', 'no', 'no', 'no', 'declared', 'actual'),
    hasNaming: fc.boolean(),
    hasCreator: fc.boolean(),
    fields: fc.array(tie('field'), { minLength: 1, maxLength: 4 }),
  }),
  field: fc.record({
    declared: fc.oneof({ arbitrary: hiding, weight: 5 }, fc.constant('missing')),
    actual: fc.oneof(hiding, fc.constant('missing')),
    isRenamed: fc.boolean(),
    container: fc.constantFrom('none', 'none', 'list', 'set', 'map', 'record', 'oneOf', 'json'),
    child: fc.oneof({ maxDepth: 3 }, fc.constant(undefined), tie('tree')),
  }),
})).tree;

const containers = {
  none: [(type) => type, (value) => value],
  list: [ListOf, (value) => [value]],
  set: [SetOf, (value) => new Set([value])],
  map: [MapOf, (value) => new Map([['key', value]])],
  record: [RecordOf, (value) => ({ key: value })],
  json: [() => Json, (value) => ({ any: [value] })],
  oneOf: [(type) => OneOf('kind', { one: type }), (value) => Object.assign(value, { kind: 'one' })],
};

function declare(type, key, how, fieldType, { name, excludesOthers, rules = [] }) {
  if (how === 'missing') return;
  if (how === 'excluded') Exclude({ toPlainOnly: true })(type.prototype, key);
  else if (excludesOthers) Expose()(type.prototype, key);
  defineModel(type, {
    [key]: [Field(fieldType, { name, writeOnly: how === 'writeOnly', readOnly: how === 'readOnly' }), ...rules],
  });
}

function refuseToCreate() {
  throw new Error('Writing makes no instance.');
}

const hides = (how, excludesOthers) => (how === 'missing' ? excludesOthers : how === 'writeOnly' || how === 'excluded');

/**
 * Gives the declared class, the actual class and a value. Each text in the value says what may become of it: `hidden`,
 * `undeclared`, or `shown`. `shown` collects the last kind. `place` says which classes the owners declare for it.
 */
export function build(tree, shown = [], place = { status: 'shown', isDeclared: true, isActual: false }) {
  class Declared {}
  class Actual {}
  const excludes = { declared: tree.excludesOthers === 'declared', actual: tree.excludesOthers === 'actual' };
  if (excludes.declared) Exclude()(Declared);
  if (excludes.actual) Exclude()(Actual);
  if (tree.hasNaming)
    defineModel(
      Declared,
      {},
      Naming((property) => `named_${property}`),
    );
  if (tree.hasCreator) defineModel(Declared, {}, Creator(refuseToCreate));
  const declaredCounts = place.isDeclared || tree.value === 'instance';
  const actualCounts = place.isActual || tree.value === 'entity';
  const data = {};
  for (const [index, { declared, actual, isRenamed, container, child }] of tree.fields.entries()) {
    const key = `field${index}`;
    const isHidden =
      (declaredCounts && hides(declared, excludes.declared)) || (actualCounts && hides(actual, excludes.actual));
    const isTyped = container !== 'json';
    let { status } = place;
    if (isHidden) status = 'hidden';
    else if (status === 'shown' && declared === 'missing') status = 'undeclared';
    else if (status === 'shown' && !isTyped) status = 'free';
    const inner =
      child &&
      build(child, shown, {
        status,
        isDeclared: declaredCounts && declared !== 'missing' && isTyped,
        isActual: actualCounts && actual !== 'missing' && isTyped,
      });
    const [typeOf, valueOf] = containers[!child && container === 'oneOf' ? 'none' : container];
    const text = `${status}-${shown.length}-${index}`;
    if (!child && status === 'shown') shown.push(text);
    data[key] = valueOf(inner ? inner.value : text);
    const isText = !child && container === 'none';
    const rules = child ? [Valid()] : [Size({ min: 99, message: isText ? '{validatedValue}' : 'short' })];
    const name = isRenamed ? `wire${index}` : undefined;
    declare(Declared, key, declared, typeOf(inner?.Declared ?? String), {
      name,
      excludesOthers: excludes.declared,
      rules,
    });
    declare(Actual, key, actual, typeOf(inner?.Actual ?? String), { excludesOthers: excludes.actual });
  }
  const prototypes = { row: Object.prototype, instance: Declared.prototype, entity: Actual.prototype };
  class Wrapper {
    toJSON() {
      return { ...data, ...this };
    }
  }
  const value = tree.value === 'toJSON' ? new Wrapper() : Object.assign(Object.create(prototypes[tree.value]), data);
  return { Declared, Actual, value };
}

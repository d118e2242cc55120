import { Default, createValidator, defineSchemas } from 'bindwell';
import { describe, expect, test } from 'vitest';
import constraints from './constraints.json';
import engine from './engine.json';

/** Builds the value that a case describes, without the binder. */
function build(value, type, file, models) {
  if (value === null || value === undefined) return value;
  const each = (element) => (item) => build(item, element, file, models);
  if (type === 'bigint') return BigInt(value);
  if (type === 'date') return new Date(value);
  if (type.list) return value.map(each(type.list));
  if (type.set) return new Set(value.map(each(type.set)));
  if (type.map) return new Map(Object.entries(value).map(([key, item]) => [key, each(type.map)(item)]));
  if (!file.models?.[type]) return value;
  const typeOf = (model, name) => file.models[model].fields?.[name]?.type ?? typeOf(file.models[model].extends, name);
  const fields = Object.entries(value).map(([name, item]) => [name, each(typeOf(type, name))(item)]);
  return Object.assign(new models[type](), Object.fromEntries(fields));
}

describe('a constraint agrees with Hibernate Validator, or differs on purpose', () => {
  const validator = createValidator({ clock: () => new Date(constraints.now) });
  test.each(constraints.cases)('$id', ({ type, constraint, value, valid, ours }) => {
    const { models } = defineSchemas({ models: { Bean: { fields: { value: { type, constraints: [constraint] } } } } });
    const bean = Object.assign(new models.Bean(), { value: build(value, type, constraints, models) });
    const allowed = ours?.open ? [true, false] : [ours?.valid ?? valid];
    expect(allowed, JSON.stringify({ constraint, value })).toContain(validator.validate(bean).length === 0);
  });
});

describe('the engine agrees with Hibernate Validator', () => {
  const validator = createValidator({ clock: () => new Date(engine.now) });
  const { models, groups } = defineSchemas(engine);
  const sorted = (violations) => violations.map(({ path, code }) => `${path} ${code}`).toSorted();
  test.each(engine.cases)('$id', ({ model, value, violations, ours, ...rest }) => {
    const found = validator.validate(build(value, model, engine, models), {
      groups: rest.groups?.map((name) => groups[name]) ?? [Default],
    });
    expect(sorted(found)).toEqual(sorted(ours?.violations ?? violations));
  });
});

import { setTimeout } from 'node:timers/promises';
import { Validated, createBinder, createValidator, defineSchemas } from 'bindwell';

const validator = createValidator();

function useOnce() {
  const rule = { name: 'Min', value: 1, groups: ['Own'] };
  const { models, groups } = defineSchemas({
    groups: { Own: {} },
    models: {
      Form: { fields: { lines: { type: { list: 'Line' }, valid: true } } },
      Line: { fields: { count: { type: 'int', constraints: [rule] } } },
    },
  });
  const { target } = createBinder(models.Form, Validated(groups.Own))({ lines: [{ count: 0 }] });
  validator.validate(target, { groups: [groups.Own] });
  return [models.Form, models.Line, groups.Own].map((made) => new WeakRef(made));
}

const references = Array.from({ length: 200 }, useOnce).flat();
for (let round = 0; round < 5; round++) {
  await setTimeout(10);
  globalThis.gc();
}
console.log(references.filter((reference) => reference.deref()).length);

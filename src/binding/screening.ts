import type { FieldOptions } from '../model/field.js';
import type { ResolvedType, Slot } from '../model/slot.js';
import type { Class } from '../types/type.js';
import { type Pass, cacheByPass } from '../validation/order.js';
import { type SlotPlan, planSlot } from '../validation/plan.js';
import { plainPlan, selectionFor } from '../validation/walkers.js';
import type { LazyConvert } from './beans.js';
import { splitsOnCommas } from './containers.js';
import type { Convert } from './conversion.js';
import { bindingOf, planConverter } from './converters.js';
import {
  type BeanScreen,
  type ValueBinding,
  generateBean,
  generateList,
  generateValue,
  runsUserCode,
} from './generate.js';

// Chooses the converters that also screen, as generate.ts describes. Classes and lists do; other types are suspect.

function valueBinding(
  type: ResolvedType,
  options: FieldOptions,
  converter: LazyConvert,
  checks: SlotPlan | undefined,
): ValueBinding {
  const expected = checks?.cascade?.expected;
  if (expected)
    return { type, checks, screensInside: true, converter: () => screenedBean(expected.type, expected.pass) };
  const inside = checks?.element;
  if (type.kind !== 'container' || type.name !== 'List' || !inside) return { type, checks, converter };
  return { type, checks, screensInside: true, converter: () => screenedList(type.element.type!, options, inside) };
}

const suspect =
  (convert: Convert): Convert =>
  (sent, run, depth) => {
    run.isSuspect = true;
    return convert(sent, run, depth);
  };

/** How to screen a class, or `undefined` if only the validator can judge it. */
function beanScreen(type: Class, pass: Pass): BeanScreen | undefined {
  const binding = bindingOf(type);
  const { model } = binding;
  const plan = plainPlan(type, pass);
  if (!plan) return undefined;
  const checks = new Map(plan.fields.map(({ field, plan: slot }) => [field, slot]));
  // A setter could change a field that has been screened already.
  const isOpaque = model.fields.some((field) =>
    field.isBound ? runsUserCode(field) || field.mayBeList : checks.has(field),
  );
  if (isOpaque) return undefined;
  return {
    binding,
    own: plan.own,
    valueOf: ({ field, converter }) => valueBinding(field.type!, field.options, converter, checks.get(field)),
  };
}

const screenedBean = cacheByPass((type: Class, pass): Convert => {
  const screen = beanScreen(type, pass);
  return screen ? generateBean(screen.binding, screen) : suspect(bindingOf(type).converter());
});

function screenedList(type: ResolvedType, options: FieldOptions, checks: SlotPlan): Convert {
  const expected = checks.cascade?.expected;
  const hasOwnRules = [...checks.rules, ...checks.asyncRules].some(({ constraint }) => !constraint.passesAnyValue);
  const element = valueBinding(type, options, planConverter(type, options), checks);
  return generateList(
    element,
    splitsOnCommas(type, options),
    expected && !hasOwnRules ? beanScreen(expected.type, expected.pass) : undefined,
  );
}

/** A converter for an argument that leaves `run.isSuspect` false only if validating it for `pass` would find nothing. */
export function screenedConverter(slot: Slot, converter: LazyConvert, pass: Pass): Convert {
  const binding = valueBinding(slot.type!, slot.options, converter, planSlot(slot, selectionFor(pass)));
  const hasOwnRules = binding.checks && !(binding.screensInside && slot.rules.length === 0);
  return hasOwnRules ? generateValue(binding) : binding.converter();
}

import { generatesCode } from '../core/code-generation.js';
import { classOf } from '../core/values.js';
import { type ModelField, boundFields, modelOf } from '../model/model.js';
import { type ResolvedType, classesIn } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import type { Slot } from '../model/slot.js';
import type { Class } from '../types/type.js';
import { generateBean, generateValue } from '../validation/generate.js';
import { type Pass, cacheByPass } from '../validation/order.js';
import {
  type BeanPlan,
  type Cascade,
  type SlotPlan,
  type Walk,
  isBuiltInTest,
  planSlot,
  unlessEmpty,
} from '../validation/plan.js';
import { beanWalker, plainPlan, selectionFor, slotWalker } from '../validation/walkers.js';

// Valid input takes one walk. Generated code tries the built-in tests as it binds each value: these are the early
// checks. If they all pass, only the remaining checks run afterwards: the user's own rules, and whatever the binder
// cannot see. If one fails, the validator runs in full and alone decides what is reported. So the user's code runs once.

/** The built-in tests that are tried on a value as it is bound. */
export interface EarlyChecks {
  readonly rules: readonly Rule[];
  readonly element?: EarlyChecks | undefined;
  /** The groups that the object in the value is checked for. */
  readonly pass?: Pass | undefined;
}

/** Whether the checks go on into the elements or the fields of the value. */
export const checksInside = (checks: EarlyChecks | undefined): boolean => Boolean(checks?.element ?? checks?.pass);

interface Split {
  readonly early?: EarlyChecks | undefined;
  readonly remaining?: SlotPlan | undefined;
}

/** Tells whether a class has checks that remain after the early ones. */
type HasRemaining = (type: Class, pass: Pass) => boolean;

function remainingCascade(type: ResolvedType, pass: Pass): Cascade {
  return {
    pass,
    walk: (value, context, frame) => remainingBeanWalker(classOf(value as object), pass)(value, context, frame),
    expected:
      type.kind === 'model'
        ? { type: type.type, walker: () => remainingBeanWalker(type.type, pass), plan: () => undefined }
        : undefined,
  };
}

/** The binder sees into a class, a `OneOf` and a list. `type` is absent where it does not make the value itself. */
function splitInside(
  { element, key, cascade }: SlotPlan,
  type: ResolvedType | undefined,
  hasRemaining: HasRemaining,
): [Partial<EarlyChecks>, Partial<SlotPlan>] {
  if (element && type?.kind === 'container' && type.container.keepsIndexes) {
    const { early, remaining } = splitSlot(element, type.element.type, hasRemaining);
    return [{ element: early }, { element: remaining }];
  }
  const pass = cascade?.condition ? undefined : cascade?.pass;
  if (!pass || (type?.kind !== 'model' && type?.kind !== 'oneOf')) return [{}, { element, key, cascade }];
  const remains = classesIn(type).some((one) => hasRemaining(one, pass));
  return [{ pass }, { cascade: remains ? remainingCascade(type, pass) : undefined }];
}

function splitSlot(plan: SlotPlan | undefined, type: ResolvedType | undefined, hasRemaining: HasRemaining): Split {
  if (!plan) return {};
  const [earlyInside, remainingInside] = splitInside(plan, type, hasRemaining);
  const early = { rules: plan.rules.filter(isBuiltInTest), ...earlyInside };
  return {
    early: early.rules.length > 0 || checksInside(early) ? early : undefined,
    remaining: unlessEmpty({
      rules: plan.rules.filter((rule) => !isBuiltInTest(rule)),
      asyncRules: plan.asyncRules,
      ...remainingInside,
    }),
  };
}

interface BeanSplit {
  readonly fields: ReadonlyMap<ModelField, EarlyChecks | undefined>;
  readonly own: readonly Rule[];
  readonly remaining: BeanPlan;
}

/** `undefined` for a class that only the validator can judge: a setter could change a field that has been checked. */
function splitBean(type: Class, pass: Pass, hasRemaining: HasRemaining): BeanSplit | undefined {
  const plan = plainPlan(type, pass);
  if (!plan || boundFields(modelOf(type)).some(({ isAccessor }) => isAccessor)) return undefined;
  const fields = plan.fields.map(({ field, plan: slot }): Split & { field: ModelField } => {
    if (!field.isBound) return { field, remaining: slot };
    const isMadeElsewhere = field.transformer?.transform || field.chooseType || field.mayBeList;
    return { field, ...splitSlot(slot, isMadeElsewhere ? undefined : field.type, hasRemaining) };
  });
  const own = splitSlot(plan.own, undefined, hasRemaining);
  return {
    fields: new Map(fields.map(({ field, early }) => [field, early])),
    own: own.early?.rules ?? [],
    remaining: {
      fields: fields.flatMap(({ field, remaining }) => (remaining ? { field, plan: remaining } : [])),
      own: own.remaining ?? { rules: [], asyncRules: [] },
      mayCycle: plan.mayCycle,
    },
  };
}

const hasRemainingChecks = cacheByPass((root: Class, rootPass): boolean => {
  const seen = new Map<Class, Set<Pass>>();
  function visit(type: Class, pass: Pass): boolean {
    const passes = seen.get(type) ?? seen.set(type, new Set()).get(type)!;
    if (passes.has(pass)) return false;
    passes.add(pass);
    const remaining = splitBean(type, pass, visit)?.remaining;
    return !remaining || remaining.fields.length > 0 || unlessEmpty(remaining.own) !== undefined;
  }
  return visit(root, rootPass);
});

/** The early checks of a class's fields and of its instances, if it can have any. */
export const earlyChecksOf = cacheByPass((type: Class, pass) => splitBean(type, pass, hasRemainingChecks));

const remainingBeanWalker = cacheByPass((type: Class, pass): Walk => {
  const split = earlyChecksOf(type, pass);
  return split ? generateBean(split.remaining) : beanWalker(type, pass);
});

/** Divides the validation of an argument between the binder and the walk that follows it. For the interpreter, all remains. */
export function splitChecks(slot: Slot, pass: Pass): { early: EarlyChecks | undefined; remaining: Walk | undefined } {
  const { early, remaining } = splitSlot(planSlot(slot, selectionFor(pass)), slot.type, hasRemainingChecks);
  if (!generatesCode()) return { early, remaining: slotWalker(slot, pass) };
  return { early, remaining: remaining && generateValue(remaining) };
}

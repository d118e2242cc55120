import { classOf } from '../../core/values.js';
import { boundFields, modelOf } from '../../model/model.js';
import type { ModelField } from '../../model/model-fields.js';
import { type ResolvedType, type Slot, classesIn } from '../../model/resolved-type.js';
import type { Class } from '../../types/type.js';
import { generateBean, generateValue } from '../../validation/generate.js';
import { type GroupSet, cacheByGroupSet } from '../../validation/order.js';
import {
  type BeanPlan,
  type Cascade,
  type SlotPlan,
  type Walk,
  isBuiltInTest,
  planSlot,
  unlessEmpty,
} from '../../validation/plan.js';
import { beanWalker, plainPlan, selectionFor } from '../../validation/walkers.js';
import type { BeanChecks, SplitChecks } from '../backend.js';
import { type EarlyChecks, checksInside } from '../converters/plans.js';

// Valid input takes one walk. Generated code tries the built-in tests as it binds each value: these are the early
// checks. If they all pass, only the remaining checks run afterwards: the user's own rules, and whatever the binder
// cannot see. If one fails, the validator runs in full and alone decides what is reported. So the user's code runs once.

/** The type of a list's elements, if the binder can check them. `type` is absent for a value that the binder does not make. */
const seenElements = ({ element }: SlotPlan, type: ResolvedType | undefined): ResolvedType | undefined =>
  element && type?.kind === 'container' && type.container.keepsIndexes ? type.element.type : undefined;

/** The groups for the object in a value, if the binder sees into it: it is of a class or a `OneOf`. */
const seenGroupSet = ({ cascade }: SlotPlan, type: ResolvedType | undefined): GroupSet | undefined =>
  !cascade?.condition && (type?.kind === 'model' || type?.kind === 'oneOf') ? cascade?.groupSet : undefined;

const madeType = (field: ModelField): ResolvedType | undefined =>
  field.transform || field.typeFor || field.mayBeList ? undefined : field.type;

/** `undefined` for a class that only the validator can judge: a setter or a `Creator` could change a field that has been checked. */
function divisiblePlan(type: Class, groupSet: GroupSet): BeanPlan | undefined {
  const plan = plainPlan(type, groupSet);
  const model = modelOf(type);
  return model.hasCreator || boundFields(model).some(({ isAccessor }) => isAccessor) ? undefined : plan;
}

function earlyIn(plan: SlotPlan | undefined, type: ResolvedType | undefined): EarlyChecks | undefined {
  if (!plan) return undefined;
  const elementType = seenElements(plan, type);
  const early = {
    rules: plan.rules.filter(isBuiltInTest),
    element: elementType && earlyIn(plan.element, elementType),
    groupSet: seenGroupSet(plan, type),
  };
  return early.rules.length > 0 || checksInside(early) ? early : undefined;
}

/** The early checks of a class's fields and of its instances, if it can have any. */
export const earlyChecksOf = cacheByGroupSet((type: Class, groupSet): BeanChecks | undefined => {
  const plan = divisiblePlan(type, groupSet);
  if (!plan) return undefined;
  const bound = plan.fields.filter(({ field }) => field.isBound);
  return {
    fields: new Map(bound.map(({ field, plan: slot }) => [field, earlyIn(slot, madeType(field))])),
    own: earlyIn(plan.own, undefined)?.rules ?? [],
  };
});

/** Tells whether a class has checks that remain after the early ones. */
type HasRemaining = (type: Class, groupSet: GroupSet) => boolean;

function remainingCascade(type: ResolvedType, groupSet: GroupSet): Cascade {
  return {
    groupSet,
    walk: (value, context, frame) => remainingBeanWalker(classOf(value as object), groupSet)(value, context, frame),
    expected:
      type.kind === 'model'
        ? { type: type.type, walker: () => remainingBeanWalker(type.type, groupSet), plan: () => undefined }
        : undefined,
  };
}

function remainingInside(
  plan: SlotPlan,
  type: ResolvedType | undefined,
  hasRemaining: HasRemaining,
): Partial<SlotPlan> {
  const { element, key, cascade, subclass } = plan;
  const elementType = seenElements(plan, type);
  if (elementType) {
    // Where there are early checks inside a list, one that the binder has not made is validated in full.
    const isWatched = earlyIn(element, elementType) !== undefined;
    return { element: remainingIn(element, elementType, hasRemaining), subclass: isWatched ? undefined : subclass };
  }
  const groupSet = seenGroupSet(plan, type);
  if (!groupSet) return { element, key, cascade, subclass };
  const remains = classesIn(type).some((one) => hasRemaining(one, groupSet));
  return { cascade: remains ? remainingCascade(type!, groupSet) : undefined };
}

function remainingIn(
  plan: SlotPlan | undefined,
  type: ResolvedType | undefined,
  hasRemaining: HasRemaining,
): SlotPlan | undefined {
  if (!plan) return undefined;
  return unlessEmpty({
    rules: plan.rules.filter((rule) => !isBuiltInTest(rule)),
    asyncRules: plan.asyncRules,
    read: plan.read,
    ...remainingInside(plan, type, hasRemaining),
  });
}

function remainingInBean(type: Class, groupSet: GroupSet, hasRemaining: HasRemaining): BeanPlan | undefined {
  const plan = divisiblePlan(type, groupSet);
  if (!plan) return undefined;
  return {
    fields: plan.fields.flatMap(({ field, plan: slot }) => {
      const remaining = field.isBound ? remainingIn(slot, madeType(field), hasRemaining) : slot;
      return remaining ? { field, plan: remaining } : [];
    }),
    own: remainingIn(plan.own, undefined, hasRemaining) ?? { rules: [], asyncRules: [] },
    mayCycle: plan.mayCycle,
  };
}

/** What is known so far of whether a class has checks that remain. */
const answerFor = cacheByGroupSet((_type: Class): { remains?: boolean } => ({}));

/** Inside a cycle of classes a "no" may be premature, so it is kept only if it holds for the root as well. */
function hasRemainingChecks(root: Class, rootGroupSet: GroupSet): boolean {
  const seen = new Set<{ remains?: boolean }>();
  function visit(type: Class, groupSet: GroupSet): boolean {
    const answer = answerFor(type, groupSet);
    if (answer.remains !== undefined || seen.has(answer)) return answer.remains === true;
    seen.add(answer);
    const remaining = remainingInBean(type, groupSet, visit);
    if (!remaining || remaining.fields.length > 0 || unlessEmpty(remaining.own)) answer.remains = true;
    return answer.remains === true;
  }
  if (visit(root, rootGroupSet)) return true;
  for (const answer of seen) answer.remains = false;
  return false;
}

const remainingBeanWalker = cacheByGroupSet((type: Class, groupSet): Walk => {
  const remaining = remainingInBean(type, groupSet, hasRemainingChecks);
  return remaining ? generateBean(remaining) : beanWalker(type, groupSet);
});

/** Divides the validation of an argument between the binder and the walk that follows it. */
export function splitChecks(slot: Slot, groupSet: GroupSet): SplitChecks {
  const plan = planSlot(slot, selectionFor(groupSet));
  const early = earlyIn(plan, slot.type);

  const remaining = remainingIn(plan, slot.type, hasRemainingChecks);
  return { early, remaining: remaining && generateValue(remaining) };
}

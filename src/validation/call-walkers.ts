import { setOwn } from '../core/values.js';
import { type Step, namedStep } from '../paths/property-path.js';
import { type Order, type GroupSet, cacheByGroupSet, onlyGroupSet, walkSequences } from './order.js';
import { type ViolationOrPending, isPending } from './validation-context.js';
import type { RuleSelection, Walk } from './plan.js';
import type { Signature } from './signature.js';
import { selectionFor, valueWalker, walkWithDefault } from './walkers.js';

const CROSS_PARAMETER = namedStep('<cross-parameter>');
const RETURN_VALUE = namedStep('<return value>');

/** Walks every group set of an order, and puts what it finds under `steps`, the innermost first. */
function inOrder(order: Order, walkerFor: (groupSet: GroupSet) => Walk, steps: readonly Step[]): Walk {
  const groupSet = onlyGroupSet(order);
  const only = groupSet && walkerFor(groupSet);
  return (value, context, frame, bean) => {
    if (only) only(value, context, frame, bean);
    else walkSequences(order, (step) => walkerFor(step)(value, context, frame, bean), context);
    if (context.violations.length > 0) for (const step of steps) context.prependStep(0, step);
  };
}

function byName(args: readonly unknown[], names: readonly string[]): unknown {
  const named = [...args];
  for (const [index, name] of names.entries()) if (name !== 'length') setOwn(named as never, name, args[index]);
  return named;
}

/** A violation that its rule has not put on one parameter is about all of them. */
function acrossParameters<E extends ViolationOrPending>(entry: E): E {
  if (isPending(entry)) return { ...entry, settle: async () => (await entry.settle()).map(acrossParameters) };
  return entry.steps.length === 0 ? { ...entry, steps: [CROSS_PARAMETER] } : entry;
}

function parametersWalk({ parameters, crossParameter, names }: Signature, selection: RuleSelection): Walk {
  const walks = parameters.map(({ slot, ...parameter }) => ({ ...parameter, walk: valueWalker(slot, selection) }));
  const together = crossParameter && valueWalker(crossParameter, selection);
  return (value, context, frame, bean) => {
    const args = value as readonly unknown[];
    for (const { index, isRest, step, walk } of walks) {
      const start = context.violations.length;
      walk(isRest ? context.once([args, index], () => args.slice(index)) : args[index], context, frame, bean);
      if (context.violations.length !== start && context.prependStep(start, step)) return;
    }
    if (!together) return;
    const start = context.violations.length;
    together(
      context.once([args, names], () => byName(args, names)),
      context,
      frame,
      bean,
    );
    context.violations.push(...context.violations.splice(start).map(acrossParameters));
  };
}

/** Caches a walk for each group set, in which `Default` means what the class's `GroupSequence` says. */
const byGroupSet = (
  walkFor: (signature: Signature, selection: RuleSelection) => Walk,
): ((signature: Signature, groupSet: GroupSet) => Walk) =>
  cacheByGroupSet((signature: Signature, groupSet) =>
    walkWithDefault(signature.defaultSequence, groupSet, selectionFor(groupSet).nested, (selection) =>
      walkFor(signature, selection),
    ),
  );

const parametersGroupSet = byGroupSet(parametersWalk);
const returnValueGroupSet = byGroupSet(({ returns }, selection) => valueWalker(returns!, selection));

/** Checks an array of arguments. */
export const parametersWalker = (signature: Signature, order: Order): Walk =>
  inOrder(order, (groupSet) => parametersGroupSet(signature, groupSet), [namedStep(signature.name)]);

/** Checks what a call returns, if it has rules. */
export const returnValueWalker = (signature: Signature, order: Order): Walk | undefined =>
  signature.returns &&
  inOrder(order, (groupSet) => returnValueGroupSet(signature, groupSet), [RETURN_VALUE, namedStep(signature.name)]);

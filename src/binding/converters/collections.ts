import { splitText } from '../../core/text.js';
import { hasMembers, isBlank } from '../../core/values.js';
import { type ContainerType, definitionOf } from '../../model/resolved-type.js';
import type { Step } from '../../paths/property-path.js';
import { NOT_A_LIST, typeMismatch } from '../../types/binding-failure.js';
import type { BindingContext, Convert } from '../binding-context.js';
import type { Input } from '../input.js';
import { isJsonArrayFor } from '../list-text.js';
import { Deferred, defer } from '../lookups.js';
import { NOT_AN_OBJECT, convertJsonText } from './json.js';
import { type ValuePlan, convertMember } from './plans.js';

const NO_INDEX = typeMismatch('index');

/** How a list or a set is bound. */
export interface ListPlan {
  readonly type: ContainerType;
  readonly separator: string | undefined;
  /** The plan of every element, or of the first if a restriction names an index. */
  readonly element: ValuePlan;
  readonly elementAt: (index: number) => ValuePlan;
  readonly converter: () => Convert;
}

/** The outcome for what is no array. One value makes a list of one, but an object does not. */
export function convertNonArray(plan: ListPlan, sent: unknown, context: BindingContext, depth: number): unknown {
  const convert = plan.converter();
  if (sent instanceof Set) return convert([...sent], context, depth);
  if (hasMembers(sent) || sent instanceof Map)
    return context.reject(sent, context.input.isForm ? NO_INDEX : NOT_A_LIST);
  if (typeof sent !== 'string') return convert([sent], context, depth);
  if (context.input.isForm && isJsonArrayFor(plan.type, sent))
    return convertJsonText(convert, sent, NOT_A_LIST, context, depth);
  if (isBlank(sent) && !definitionOf(plan.element.type)?.takesBlank) return convert([], context, depth);
  return convert(splitText(sent, plan.separator), context, depth);
}

/** An element that is converted in a later round, when fewer values wait. */
class Postponed extends Deferred {
  constructor(
    private readonly plan: ValuePlan,
    private readonly sent: unknown,
    private readonly depth: number,
    private readonly input: Input,
    private readonly place: number,
  ) {
    super();
  }

  finish(context: BindingContext): unknown {
    if (context.isFull) return undefined;
    if (context.lookups!.isBusy) return this;
    context.lookups!.position = this.place + 0.5;
    return context.within(this.input, () => convertMember(this.plan, this.sent, undefined, 0, context, this.depth));
  }
}

/** Converts an element as `convertMember` does, unless it has parts and too many values wait for lookups already. */
export function convertElement(
  plan: ValuePlan,
  sent: unknown,
  holder: unknown,
  key: string | number,
  context: BindingContext,
  depth: number,
): unknown {
  const { lookups } = context;
  if (
    lookups?.isBusy &&
    context.gate === 'open' &&
    plan.type.kind !== 'value' &&
    typeof sent === 'object' &&
    sent !== null
  )
    return new Postponed(plan, sent, depth, context.input, lookups.reserve());
  return convertMember(plan, sent, holder, key, context, depth);
}

/** Marks a refused element until its collection is made. */
const REFUSED = Symbol('refused');

function collect({ container }: ContainerType, values: unknown[], keys: readonly string[]): unknown {
  if (!values.includes(REFUSED)) return container.collect(values, keys);
  if (container.keepsIndexes)
    return container.collect(
      values.map((value) => (value === REFUSED ? null : value)),
      keys,
    );
  const isKept = (_: unknown, index: number): boolean => values[index] !== REFUSED;
  return container.collect(values.filter(isKept), keys.filter(isKept));
}

/** What a collection gets for a converted element: `null` for no value. It puts the element's errors under its step. */
function elementValue(value: unknown, start: number, step: Step, context: BindingContext): unknown {
  if (context.unbound.length === start) return value ?? null;
  const isRefused = value === undefined && context.hasRejected(start);
  context.prependStep(start, step);
  return isRefused ? REFUSED : (value ?? null);
}

/** A collection that is made once the lookups of its elements are over. */
export function deferCollection(
  type: ContainerType,
  values: unknown[],
  keys: readonly string[],
  context: BindingContext,
): Deferred {
  function finish(): unknown {
    for (const [index, value] of values.entries()) {
      if (!(value instanceof Deferred)) continue;
      const start = context.unbound.length;
      const step = type.container.isKeyed ? { key: keys[index]! } : index;
      values[index] = elementValue(value.finish(context), start, step, context);
    }
    return values.some((value) => value instanceof Deferred) ? defer(finish) : collect(type, values, keys);
  }
  return defer(finish);
}

/** Binds the elements of an array. A refused or suppressed one leaves a gap, so that the others keep their indexes. */
export function interpretList(
  plan: ListPlan,
  sent: readonly unknown[],
  context: BindingContext,
  depth: number,
): unknown {
  const inside = context.enter(depth);
  const lookups = context.lookupCount;
  const values: unknown[] = [];
  let length = 0;
  if (plan.element.checks) context.needsValidation = true;
  for (let index = 0; index < sent.length; index++) {
    const element = plan.elementAt(index);
    const start = context.unbound.length;
    let item = index > 0 && context.isFull ? null : sent[index];
    if (element.scope.suppressesElement(element.type, item)) {
      context.suppress(item, element.type);
      item = hasMembers(item) ? {} : null;
    } else length = index + 1;
    values.push(elementValue(convertElement(element, item, sent, index, context, inside), start, index, context));
  }
  if (length < values.length) values.length = length;
  return context.lookupCount === lookups
    ? collect(plan.type, values, [])
    : deferCollection(plan.type, values, [], context);
}

/** The converter of a list or a set where no code is generated. */
export const listInterpreter =
  (plan: ListPlan): Convert =>
  (sent, context, depth) =>
    Array.isArray(sent) ? interpretList(plan, sent, context, depth) : convertNonArray(plan, sent, context, depth);

/** The converter of a map or a record. `whole` converts one that was sent as JSON text, once that is parsed. */
export function keyedConverter(
  type: ContainerType,
  valueAt: (key: string) => ValuePlan,
  whole: () => Convert,
): Convert {
  return (sent, context, depth) => {
    if (!(sent instanceof Map) && !hasMembers(sent))
      return convertJsonText(whole(), sent, NOT_AN_OBJECT, context, depth);
    const inside = context.enter(depth);
    const lookups = context.lookupCount;
    const keys: string[] = [];
    const values: unknown[] = [];
    for (const key of sent instanceof Map ? sent.keys() : Object.keys(sent)) {
      if (context.isFull) break;
      const item: unknown = sent instanceof Map ? sent.get(key) : sent[key];
      const plan = valueAt(String(key));
      const start = context.unbound.length;
      if (plan.scope.suppressesEntry(plan.type, item, context.input)) {
        context.suppress(item, plan.type);
        context.prependStep(start, { key });
        continue;
      }
      keys.push(key);
      values.push(elementValue(convertElement(plan, item, sent, key, context, inside), start, { key }, context));
    }
    return context.lookupCount === lookups ? collect(type, values, keys) : deferCollection(type, values, keys, context);
  };
}

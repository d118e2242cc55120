import { isJsonText } from '../../core/text.js';
import { hasMembers, isBlank, isPlainObject } from '../../core/values.js';
import {
  type MaybeType,
  elementType,
  isKeyedType,
  isListType,
  isObjectType,
  leafType,
} from '../../model/resolved-type.js';
import { type Step, isModelField, typeAt, wirePath } from '../../paths/property-path.js';
import type { BindingContext, UnboundValue } from '../binding-context.js';
import { stepsInto } from '../sent-values.js';
import { MAX_SUPPRESSED, type Scope } from './scope.js';

/** How far ahead an object is read, to see whether all of it is suppressed. Deeper ones are bound, and come out empty. */
const LOOK_AHEAD = 4;

/** Whether an element or a map's value gives no reason to replace the collection. Where only parts are allowed, `null` gives none. */
const hasNothingAllowed = (
  scope: Scope,
  type: MaybeType,
  sent: unknown,
  input: { isForm: boolean },
  levels: number,
): boolean => scope.isSuppressed || (scope.allowsOnlyParts && isAllSuppressed(scope, type, sent, input, levels));

function isListSuppressed(
  scope: Scope,
  type: MaybeType,
  sent: readonly unknown[],
  input: { isForm: boolean },
  levels: number,
): boolean {
  if (sent.length === 0) return scope.allowsOnlyParts || scope.everyElement()?.isSuppressed === true;
  const element = elementType(type);
  return sent.every((item, index) => hasNothingAllowed(scope.after(index), element, item, input, levels));
}

/** Whether an element of a list is left out. An object that loses all of its fields stays, and is validated. */
export const isElementSuppressed = (scope: Scope, type: MaybeType, sent: unknown): boolean =>
  scope.isSuppressed ||
  (scope.allowsOnlyParts &&
    !isObjectType(type) &&
    !hasMembers(sent) &&
    isAllSuppressed(scope, type, sent, { isForm: false }));

/** Whether a key of a map is left out. An object that loses all of its fields stays, and is validated. */
export const isEntrySuppressed = (
  scope: Scope,
  type: MaybeType,
  sent: unknown,
  input: { isForm: boolean },
  levels?: number,
): boolean =>
  (type?.kind === 'model' || type?.kind === 'oneOf') && hasMembers(sent)
    ? scope.isSuppressed
    : isAllSuppressed(scope, type, sent, input, levels);

/**
 * Whether nothing of a value may be set, so that its field is left alone. This only spares the target an empty object:
 * whatever it lets through, each field inside is judged where it is assigned.
 */
export function isAllSuppressed(
  scope: Scope,
  type: MaybeType,
  sent: unknown,
  input: { isForm: boolean },
  levels = LOOK_AHEAD,
): boolean {
  if (scope.isSuppressed) return true;
  if (!scope.restrictsFields) return false;
  if (Array.isArray(sent) || sent instanceof Set)
    return isListSuppressed(scope, type, Array.isArray(sent) ? sent : [...sent], input, levels);
  if (sent instanceof Map)
    return scope.allowsOnlyParts && isAllSuppressed(scope, type, Object.fromEntries(sent), input, levels);
  if (!hasMembers(sent)) {
    if (input.isForm && isJsonText(sent) && type && isObjectType(leafType(type))) return false;
    return isListType(type) && sent !== null && !isBlank(sent)
      ? isListSuppressed(scope, type, [sent, sent], input, levels)
      : scope.allowsOnlyParts;
  }
  const keys = Object.keys(sent);
  if (keys.length === 0) return scope.allowsOnlyParts;
  if (levels === 0) return false;
  const stepInto = stepsInto(type, sent);
  return keys.every((key) => {
    if (type?.kind === 'oneOf' && key === type.property && scope.allowsOnlyParts) return true;
    const step = stepInto(key);
    if (isModelField(step) && step.transform) return scope.after(step).isSuppressed;
    const inside = scope.after(step);
    const suppressesAll = isKeyedType(type) && !inside.allowsOnlyParts ? isEntrySuppressed : isAllSuppressed;
    return suppressesAll(inside, typeAt([step], type), sent[key], input, levels - 1);
  });
}

/** Notes a value that was suppressed: a list by its elements, unless the list itself may not be set. */
export function suppress(scope: Scope, type: MaybeType, sent: unknown, context: BindingContext): void {
  if (scope.isSuppressed || !Array.isArray(sent) || sent.length === 0) return context.suppress(sent, type);
  for (const [index, item] of sent.slice(0, MAX_SUPPRESSED).entries()) {
    const start = context.unbound.length;
    context.suppress(item, elementType(type));
    context.prependStep(start, index);
  }
}

/** Names each value in what was suppressed. A list of plain values is one field to the client. */
function addPaths(paths: string[], steps: readonly Step[], type: MaybeType, sent: unknown): void {
  if (paths.length >= MAX_SUPPRESSED) return;
  const element = elementType(type);
  if (type && Array.isArray(sent) && sent.some((item) => typeof item === 'object')) {
    for (const [index, item] of sent.entries()) addPaths(paths, [...steps, index], element, item);
  } else if (type && isPlainObject(sent) && Object.keys(sent).length > 0) {
    const stepInto = stepsInto(type, sent);
    for (const [key, item] of Object.entries(sent))
      addPaths(paths, [...steps, stepInto(key)], typeAt([stepInto(key)], type), item);
  } else {
    paths.push(wirePath(steps));
  }
}

/** The paths of `suppressedFields`. They are written only if someone asks. */
export function suppressedPaths(suppressed: readonly UnboundValue[]): string[] {
  const paths: string[] = [];
  for (const { steps, type, value } of suppressed) addPaths(paths, steps.toReversed(), type, value);
  return [...new Set(paths)];
}

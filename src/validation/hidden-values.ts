import { isMap, isSet } from '../core/values.js';
import type { FieldOptions } from '../declarations/field.js';
import type { ResolvedType } from '../model/resolved-type.js';
import { type PathRoot, visibleTypesAt } from '../output/hidden-paths.js';
import { writtenClass } from '../output/written-class.js';
import { type Step, isFieldStep, isModelField } from '../paths/property-path.js';

/** What stands in a message for a value that may be a secret. */
export const WITHHELD = '…';

/** The value that the paths of errors start from. */
export interface ErrorRoot extends PathRoot {
  readonly type?: ResolvedType | undefined;
  readonly options?: FieldOptions;
  /** Whether every value may be a secret, as in a configuration. */
  readonly hidesValues?: boolean | undefined;
}

const isHiddenParameter = (step: Step): boolean => isFieldStep(step) && 'isHidden' in step && step.isHidden === true;

/** Whether the value at a path must stay out of messages, errors and forms, as it stays out of responses. */
export function isHiddenAt(
  steps: readonly Step[],
  { hidesValues, options, root, type, rootType = type }: ErrorRoot,
): boolean {
  if (hidesValues || options?.writeOnly || steps.some(isHiddenParameter)) return true;
  // With no stored object, only the declared fields on the path can hide the value, and asking them is much cheaper.
  if (root === undefined && steps.every((step) => !isFieldStep(step) || isModelField(step))) {
    return steps.some((step) => isModelField(step) && writtenClass(step.owner).hides(step.property));
  }
  return !visibleTypesAt(steps, { root, rootType });
}

/** A path up to the first key of a hidden map, if the map may be a stored one, whose keys the client does not know. */
export function withoutHiddenKeys(steps: readonly Step[], subject: ErrorRoot): readonly Step[] {
  if (subject.root === undefined) return steps;
  const isKey = (step: Step): boolean => typeof step === 'object' && !isFieldStep(step) && !('position' in step);
  const end = steps.findIndex((step, index) => isKey(step) && isHiddenAt(steps.slice(0, index), subject));
  return end === -1 ? steps : steps.slice(0, end);
}

/** The texts and numbers in what was sent, in lower case. Each also counts escaped and as a number. */
function textsIn(sent: unknown, seen = new Set<unknown>()): string[] {
  if (sent === undefined || sent === null || seen.has(sent)) return [];
  if (typeof sent === 'object') {
    const inside = isSet(sent) || isMap(sent) ? [...sent] : Object.values(sent);
    return inside.flatMap((one) => textsIn(one, seen.add(sent)));
  }
  const text = String(sent).trim().toLowerCase();
  if (text === '') return [];
  const spellings = [text, JSON.stringify(text).slice(1, -1)];
  return spellings.flatMap((one) => (Number.isNaN(Number(one)) ? one : [one, String(Number(one))]));
}

/** Whether finished text has some text of a value. One of fewer than four characters counts only as a whole word. */
export function showsValue(message: string, value: unknown): boolean {
  const lower = message.toLowerCase();
  const words = new Set([...lower.split(/[^\p{L}\p{N}]+/u), ...lower.split(/[\s()]+/)]);
  return textsIn(value).some((text) => (text.length < 4 ? words.has(text) : lower.includes(text)));
}

/** Whether a schema's message may show a value. The schema may have changed the value first, so any quotation counts. */
export const mayShow = (message: string, sent: unknown): boolean =>
  /["`]|'.*'/s.test(message) || showsValue(message, sent);

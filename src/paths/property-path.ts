import { codeAt } from '../core/text.js';
import { classOf, isCollection, isObject, isPlainObject, readProperty } from '../core/values.js';
import { findField, modelOf } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { type ResolvedType, classesIn, isKeyedType, isListType } from '../model/resolved-type.js';

/** A step into a field. */
export interface FieldStep {
  readonly property: string;
  readonly wireName: string;
  readonly type?: ResolvedType | undefined;
}

/** A step into a map, a record or a set. A set's elements have no key in the path, but a position on the wire. */
export interface KeyStep {
  readonly property?: undefined;
  readonly key: string;
  readonly position?: number;
}

/** One step of a property path. A number is an index into a list. */
export type Step = FieldStep | KeyStep | number;

/** Whether a step is into a field, and not into a container. */
export const isFieldStep = (step: Step | undefined): step is FieldStep =>
  typeof step === 'object' && step.property !== undefined;

/** A step into a property that no model declares. */
export const namedStep = (name: string): FieldStep => ({ property: name, wireName: name });

/** Writes `lines[1].unitPrice`, with the names of properties or those on the wire. */
export function writePath(steps: readonly Step[], naming: 'property' | 'wireName'): string {
  let path = '';
  for (const step of steps) {
    if (typeof step === 'number') path += `[${step}]`;
    else if (step.property === undefined) path += `[${step.key}]`;
    else path += (path === '' ? '' : '.') + (naming === 'property' ? step.property : step.wireName);
  }
  return path;
}

/** The key that a step has in the data that was sent. */
export function wireKey(step: Step): string | number {
  if (typeof step === 'number') return step;
  return step.property === undefined ? (step.position ?? step.key) : step.wireName;
}

/** One name in a written path. */
export interface Segment {
  readonly name: string;
  readonly inBrackets: boolean;
}

const [DOT, BRACKET] = [46, 91];

/** Where the name that starts at `start` ends, outside brackets. */
export function nameEnd(path: string, start: number): number {
  for (let index = start, { length } = path; index < length; index++) {
    const code = codeAt(path, index);
    if (code === DOT || code === BRACKET) return index;
  }
  return path.length;
}

/** Adds the name in the brackets that open at `start`. Gives the index after them, or -1 if they never close. */
function addBracketed(path: string, start: number, segments: Segment[]): number {
  const first = path[start + 1];
  const closingQuote = first === "'" || first === '"' ? path.indexOf(first, start + 2) : -1;
  const isQuoted = closingQuote !== -1 && path[closingQuote + 1] === ']';
  const end = isQuoted ? closingQuote + 1 : path.indexOf(']', start);
  if (end === -1) return -1;
  const name = isQuoted ? path.slice(start + 2, closingQuote) : path.slice(start + 1, end);
  segments.push({ name, inBrackets: true });
  return end + 1;
}

/** Adds the name at `start`, which has a dot unless it is the first. Gives the index after it, or -1 if there is none. */
function addDotted(path: string, start: number, segments: Segment[]): number {
  if (start > 0 && codeAt(path, start) !== DOT) return -1;
  const from = start > 0 ? start + 1 : 0;
  const end = nameEnd(path, from);
  if (end === from) return -1;
  segments.push({ name: path.slice(from, end), inBrackets: false });
  return end;
}

/** Splits `a.b[0]['c.d'][]` into its names. Text that is no path, such as `a[b`, is one name. */
export function parsePath(path: string): Segment[] {
  const segments: Segment[] = [];
  for (let at = 0; at < path.length;) {
    at = codeAt(path, at) === BRACKET ? addBracketed(path, at, segments) : addDotted(path, at, segments);
    if (at === -1) return [{ name: path, inBrackets: false }];
  }
  return segments;
}

/** Whether a name in a path can be an index into a list. */
export const isIndex = (name: string): boolean => /^\d+$/.test(name);

/** Copying the set would cost its whole size for each error in it. */
function elementAt(set: ReadonlySet<unknown>, position: number): unknown {
  let left = position;
  for (const element of set) if (left-- === 0) return element;
  return undefined;
}

/** What a step leads to in a bound value. */
export function valueAt(owner: unknown, step: Step): unknown {
  if (typeof owner !== 'object' || owner === null) return undefined;
  if (isFieldStep(step)) return readProperty(owner, step.property);
  const key = wireKey(step);
  if (owner instanceof Map) return owner.has(key) ? owner.get(key) : owner.get(String(key));
  return owner instanceof Set ? elementAt(owner, Number(key)) : readProperty(owner, String(key));
}

const elementStep = (name: string): Step => (isIndex(name) ? Number(name) : { key: name });

/** Reads a written path against a value and its type, whichever spelling of the names it uses. */
export function resolvePath(path: string | readonly Segment[], root: unknown, rootType?: ResolvedType): Step[] {
  let value = root;
  let type = rootType;
  return (typeof path === 'string' ? parsePath(path) : path).map(({ name, inBrackets }) => {
    let step: Step;

    const isInstance = isObject(value) && !isCollection(value) && !isPlainObject(value);
    // A transform, or class-validator's `each`, may leave one instance where a list is declared.
    if (isCollection(value) || (type?.kind === 'container' && !(isInstance && isListType(type)))) {
      const hasKeys = isKeyedType(type) || value instanceof Map;
      step = hasKeys ? { key: name } : elementStep(name);
      if (type?.kind === 'container') type = type.element.type;
    } else {
      const declared = classesIn(type);
      const own = isInstance ? [classOf(value as object)] : [];
      // A stored object, such as an ORM's entity, need not be of the class that is declared for it.
      const classes = declared.some((one) => value instanceof one) ? own : [...declared, ...own];
      const field = classes.map((one) => findField(modelOf(one), name)).find(Boolean);
      step = field ?? (inBrackets ? elementStep(name) : namedStep(name));
      type = field?.type;
    }
    value = valueAt(value, step);
    return step;
  });
}

/** The declared type at the end of a path. */
export function typeAt(steps: readonly Step[], root: ResolvedType | undefined): ResolvedType | undefined {
  let type = root;
  for (const step of steps) {
    if (isFieldStep(step)) type = step.type;
    else type = type?.kind === 'container' ? type.element.type : undefined;
  }
  return type;
}

const [MAX_KEY, MAX_KEYS_IN_PATH, MIN_KEY] = [200, 400, 8];

/** Cuts the keys that the client chose. One may be as long as the body, and stands in every error under it. */
export function clipped(steps: readonly Step[]): readonly Step[] {
  let room = MAX_KEYS_IN_PATH;
  let shorter: Step[] | undefined;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index]!;
    if (typeof step === 'number' || isModelField(step)) continue;
    const key = step.property === undefined ? step.key : step.wireName;
    const most = Math.max(Math.min(room, MAX_KEY), MIN_KEY);
    room -= Math.min(key.length, most);
    if (key.length <= most) continue;
    const cut = `${key.slice(0, most)}…`;
    (shorter ??= [...steps])[index] = step.property === undefined ? { key: cut } : namedStep(cut);
  }
  return shorter ?? steps;
}

/** A path as the client spells it, with long keys cut. */
export function wirePath(steps: readonly Step[]): string {
  const path = writePath(steps, 'wireName');
  return path.length <= MAX_KEY ? path : writePath(clipped(steps), 'wireName');
}

/** What tells a step from the others out of the same value. */
export const keyOf = (step: Step): string | number => (isFieldStep(step) ? step.property : wireKey(step));

/** Whether a path is at or under another. */
export const startsWithPath = (steps: readonly Step[], start: readonly Step[]): boolean =>
  start.length <= steps.length && start.every((step, index) => keyOf(step) === keyOf(steps[index]!));

/** Whether a step is into a declared field, and not into a key that only the data has. */
export const isModelField = (step: Step): step is ModelField => typeof step === 'object' && 'rules' in step;

/** Whether two paths lead to the same place. */
export const isSamePath = (a: readonly Step[], b: readonly Step[]): boolean =>
  a.length === b.length && startsWithPath(a, b);

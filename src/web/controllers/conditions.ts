import { type FormEntry, formEntry, isUnder } from '../../binding/forms/form-entry.js';
import { DeclarationError } from '../../core/declaration-error.js';
import { readProperty } from '../../core/values.js';
import { ANY_TYPE, type MediaRange, breadthOf, includes, parseMediaRange, placeAmong } from './media-ranges.js';

/** What a request must have for a mapping to take it. Each is one string or several. */
export interface ConditionOptions {
  /** The media types of the body, such as `'application/json'`, `'image/*'` or `'!text/plain'`. Any other is a 415. */
  readonly consumes?: string | readonly string[];
  /** The media types of the answer. The one that `Accept` prefers is its `Content-Type`, and if it allows none that is a 406. */
  readonly produces?: string | readonly string[];
  /** What the query or the form must have: `'a'`, `'!a'`, `'a=b'` or `'a!=b'`. Otherwise it is a 400. */
  readonly params?: string | readonly string[];
  /** What the headers must have, written like `params`. Otherwise it is a 400. */
  readonly headers?: string | readonly string[];
}

/** One item of `params` or `headers`. */
export interface NameCondition {
  /** As it was written. */
  readonly text: string;
  /** For a header, in lower case. */
  readonly name: string;
  /** Absent if any value will do. */
  readonly value: string | undefined;
  readonly isNegated: boolean;
}

/** The conditions of a mapping, with those of its controller. An empty list allows every request. */
export interface Conditions {
  readonly consumes: readonly MediaRange[];
  /** The items of `consumes` that were written with a `!`. */
  readonly consumesNot: readonly MediaRange[];
  readonly produces: readonly MediaRange[];
  readonly params: readonly NameCondition[];
  readonly headers: readonly NameCondition[];
}

function itemsOf(options: ConditionOptions, option: keyof ConditionOptions): string[] {
  const items: unknown[] = [options[option] ?? []].flat();
  if (items.every((item) => typeof item === 'string')) return items;
  throw new DeclarationError(`${option} must be a string or a list of strings.`);
}

function mediaRange(option: string, text: string): MediaRange {
  const range = /^[ -+\--~]+$/.test(text) && !text.startsWith('!') ? parseMediaRange(text) : undefined;
  if (range) return range;
  throw new DeclarationError(`${option} has "${text}", which is not one media type such as 'application/json'.`);
}

function nameCondition(option: 'params' | 'headers', text: string): NameCondition {
  const [, not, name, notEqual, value] = /^(!?)([^!=\s](?:[^!=]*[^!=\s])?)(?:(!?)=(.*))?$/s.exec(text) ?? [];
  if (!name || (not && value !== undefined) || (option === 'headers' && !/^[\w#$%&'*+.^`|~-]+$/.test(name)))
    throw new DeclarationError(`${option} has "${text}". Write 'name', '!name', 'name=value' or 'name!=value'.`);
  return { text, name: option === 'headers' ? name.toLowerCase() : name, value, isNegated: Boolean(not || notEqual) };
}

/** As in Spring, `headers: 'Accept=…'` is another way to write `produces`, and `'Content-Type=…'` to write `consumes`. */
const MEDIA_HEADERS = { consumes: 'content-type', produces: 'accept' };

const isMediaHeader = ({ name, value }: NameCondition): boolean =>
  value !== undefined && Object.values(MEDIA_HEADERS).includes(name);

/** Reads the conditions of each level, from the outside in. `params` and `headers` add up; of the others the innermost counts. */
export function planConditions(levels: readonly ConditionOptions[]): Conditions {
  const named = (level: ConditionOptions, option: 'params' | 'headers'): NameCondition[] =>
    itemsOf(level, option).map((text) => nameCondition(option, text));
  const allNamed = (option: 'params' | 'headers'): NameCondition[] => [
    ...new Map(levels.flatMap((level) => named(level, option)).map((one) => [keyOf(one), one])).values(),
  ];
  function innermost(option: 'consumes' | 'produces'): string[] {
    const lists = levels.map((level) => [
      ...itemsOf(level, option),
      ...named(level, 'headers')
        .filter((one) => isMediaHeader(one) && one.name === MEDIA_HEADERS[option])
        .flatMap(({ value, isNegated }) => value!.split(',').map((text) => (isNegated ? '!' : '') + text.trim())),
    ]);
    return lists.findLast((list, index) => list.length > 0 || levels[index]![option] !== undefined) ?? [];
  }
  const consumed = innermost('consumes');
  return {
    consumes: consumed.filter((text) => text[0] !== '!').map((text) => mediaRange('consumes', text)),
    consumesNot: consumed.filter((text) => text[0] === '!').map((text) => mediaRange('consumes', text.slice(1))),
    produces: innermost('produces').map((text) => mediaRange('produces', text)),
    params: allNamed('params'),
    headers: allNamed('headers').filter((one) => !isMediaHeader(one)),
  };
}

const keyOf = (condition: NameCondition | MediaRange): string =>
  JSON.stringify('essence' in condition ? [condition.essence, ...condition.parameters] : { ...condition, text: '' });

/** Equal for conditions that differ only in order or spelling. */
export const conditionsKey = (conditions: Conditions): string =>
  JSON.stringify(Object.values(conditions).map((list: Conditions[keyof Conditions]) => list.map(keyOf).toSorted()));

/** Whether there is any condition. */
export const hasConditions = (conditions: Conditions): boolean =>
  Object.values(conditions).some((list: readonly unknown[]) => list.length > 0);

/** How closely `consumes` names the type of a body: lower is closer, and `undefined` is a mismatch. */
export function consumesRank({ consumes, consumesNot }: Conditions, type: MediaRange | undefined): number | undefined {
  if (consumes.length + consumesNot.length === 0) return 5;
  if (!type || consumesNot.some((range) => includes(range, type))) return undefined;
  if (consumes.length === 0) return 4;
  const breadths = consumes.filter((range) => includes(range, type)).map(breadthOf);
  return breadths.length === 0 ? undefined : Math.min(...breadths);
}

/** How much the client wants what a mapping `produces`: lower is better, and `undefined` is a mismatch. */
export function producesRank({ produces }: Conditions, accepted: readonly MediaRange[]): number | undefined {
  if (produces.length === 0) {
    // As in Spring, a mapping that names no type is the one for a client that takes any.
    const place = accepted.findIndex(({ essence }) => essence === ANY_TYPE.essence);
    return place === -1 ? accepted.length : place - 0.5;
  }
  const ranks = produces.flatMap((type) => {
    const place = placeAmong(accepted, type);
    return place === -1 ? [] : place + breadthOf(type) / 10;
  });
  return ranks.length === 0 ? undefined : Math.min(...ranks);
}

/** Whether the entries of a query and a form meet a condition. An image button `a` is sent as `a.x` and `a.y`. */
export function meetsParam({ name, value, isNegated }: NameCondition, entries: readonly FormEntry[]): boolean {
  const { path } = formEntry(name, '');
  const isNamed = (entry: FormEntry): boolean =>
    isUnder(entry, path) &&
    ['', ...(value === undefined ? ['x', 'y'] : [])].includes(entry.path.slice(path.length).join('.'));
  const first = entries.find(isNamed);
  return isNegated !== (value === undefined ? first !== undefined : first?.value === value);
}

/** Whether the headers of a request meet a condition. */
export function meetsHeader({ name, value, isNegated }: NameCondition, headers: object): boolean {
  const sent = readProperty(headers, name);
  return isNegated !== (value === undefined ? sent !== undefined : sent === value);
}

/** More conditions make a mapping more specific, and then more of them that name a value. Lower is more specific. */
export const namesRank = (conditions: readonly NameCondition[]): number[] => [
  -conditions.length,
  -conditions.filter(({ value, isNegated }) => value !== undefined && !isNegated).length,
];

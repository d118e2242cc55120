import { isInRange } from '../bodies/media-types.js';

/** A media type, or a range of them such as `text/*` or `application/*+json`. */
export interface MediaRange {
  /** As it was written. */
  readonly text: string;
  /** In lower case and without parameters. */
  readonly essence: string;
  /** In lower case. */
  readonly parameters: ReadonlyMap<string, string>;
}

const ESSENCE = /^(?:\*\/\*|[\w!#$&^.+-]+\/(?:\*|(?:\*\+)?[\w!#$&^.+-]+))$/;

/** Reads a media type or a range. Gives `undefined` for any other text. */
export function parseMediaRange(text: string): MediaRange | undefined {
  const [first, ...rest] = text.toLowerCase().split(';');
  const essence = first!.trim() === '*' ? '*/*' : first!.trim();
  if (!ESSENCE.test(essence)) return undefined;
  const pairs = rest.map((pair) => pair.split('=', 2).map((side) => side.trim().replaceAll('"', '')));
  return {
    text: text.trim(),
    essence,
    parameters: new Map(pairs.flatMap(([name, value]) => (value ? [[name!, value]] : []))),
  };
}

/** The range of all media types. */
export const ANY_TYPE: MediaRange = { text: '*/*', essence: '*/*', parameters: new Map() };

/** Whether `range` covers `type`. A parameter counts only if both have it. */
export function includes(range: MediaRange, type: MediaRange): boolean {
  return (
    isInRange(type.essence, range.essence) &&
    [...range.parameters].every(([name, value]) => (type.parameters.get(name) ?? value) === value)
  );
}

/** 0 for one media type, and more for each step towards the range of all. */
export function breadthOf({ essence }: MediaRange): number {
  if (!essence.includes('*')) return 0;
  return essence === '*/*' ? 3 : essence.endsWith('*') ? 2 : 1;
}

function qualityOf({ parameters }: MediaRange): number {
  const quality = Number(parameters.get('q'));
  return quality >= 0 ? Math.min(quality, 1) : 1;
}

/** The ranges of an `Accept` header, the most wanted first. */
export function acceptedRanges(header: string | undefined): MediaRange[] {
  if (!header?.trim()) return [ANY_TYPE];
  const ranges = header.split(',').flatMap((text) => parseMediaRange(text) ?? []);
  return ranges.toSorted((a, b) => qualityOf(b) - qualityOf(a) || breadthOf(a) - breadthOf(b));
}

/** The place in `accepted` of the narrowest range that speaks of a type, or -1 if the client does not accept the type. */
export function placeAmong(accepted: readonly MediaRange[], type: MediaRange): number {
  let place = -1;
  for (const [index, range] of accepted.entries()) {
    if (includes(type, range) && qualityOf(range) > 0 && breadthOf(type) > 0 && place === -1) return index;
    if (includes(range, type) && (place === -1 || breadthOf(range) < breadthOf(accepted[place]!))) place = index;
  }
  return place !== -1 && qualityOf(accepted[place]!) > 0 ? place : -1;
}

/** Those of `types` that an `Accept` header allows, the most wanted first. */
export function acceptable(types: readonly MediaRange[], header: string | undefined): MediaRange[] {
  const accepted = acceptedRanges(header);
  const placed = types.map((type) => ({ type, place: placeAmong(accepted, type) }));
  return placed
    .filter(({ place }) => place !== -1)
    .toSorted((a, b) => a.place - b.place)
    .map(({ type }) => type);
}

/** A `Content-Type` with UTF-8 in place of any charset that it names. */
export const inUtf8 = (contentType: string): string =>
  `${contentType.replace(/\s*;\s*charset=[^;]*/i, '')}; charset=utf-8`;

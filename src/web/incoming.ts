import type { ObjectError } from '../binding/field-error.js';
import { type FormEntry, formEntry } from '../binding/forms/form-entry.js';
import { LimitExceededError, type Limits } from '../core/limits.js';
import { isFormType, mediaTypeOf, readForm } from './bodies/body.js';
import { decodeLeniently, parseQuery } from './bodies/urlencoded.js';
import type { Exchange } from './exchange.js';
import type { Location } from './problems/problem.js';
import type { Argument } from './resolvers/argument.js';
import type { Source } from './resolvers/resolver.js';

/** The parts of one request, each parsed when an argument first asks for it. */
export class Incoming {
  private parsedQuery: readonly FormEntry[] | undefined;
  private parsedForm: ReturnType<typeof readForm> | undefined;
  /** Empty until an argument has read the form. */
  form: readonly FormEntry[] = [];

  constructor(
    readonly exchange: Exchange,
    readonly limits: Limits,
    /** The first names of the keys that other arguments take. */
    readonly claimed: ReadonlySet<string>,
  ) {}

  get query(): readonly FormEntry[] {
    return (this.parsedQuery ??= parseQuery(this.exchange.message.url ?? '', this.limits));
  }

  async readForm(): Promise<readonly FormEntry[]> {
    return (this.form = await (this.parsedForm ??= readForm(this.exchange, { limits: this.limits, takes: () => 'any' })));
  }

  async parameters(): Promise<readonly FormEntry[]> {
    const entries = [...this.query, ...(await this.readForm())];
    if (entries.length > this.limits.keys) throw new LimitExceededError('keys', this.limits);
    return entries;
  }

  /** A router has decoded the value, so only the URL shows whether its commas were sent as commas. */
  pathEntries(name: string, wantsList: boolean): FormEntry[] {
    const value = Object.hasOwn(this.exchange.pathVariables, name) ? this.exchange.pathVariables[name] : undefined;
    if (value === undefined) return [];
    if (Array.isArray(value) && wantsList) return value.map((segment) => formEntry(name, String(segment)));
    const text = Array.isArray(value) ? value.join('/') : String(value);
    const segments = text.includes(',') ? (this.exchange.message.url ?? '').split('?', 1)[0]!.split('/') : [];
    return [
      formEntry(
        name,
        text,
        segments
          .find((raw) => decodeLeniently(raw) === text)
          ?.split(',')
          .map(decodeLeniently),
      ),
    ];
  }
}

const fixedLocations: Partial<Record<Source, Location['in']>> = {
  RequestBody: 'body',
  RequestPart: 'body',
  PathVariable: 'path',
  RequestHeader: 'header',
  CookieValue: 'cookie',
};

/** Where the value that an error is about was sent, or should have been. */
export function locate(incoming: Incoming, { source, name }: Argument, error: ObjectError): Location {
  const fixed = fixedLocations[source];
  if (fixed) return source === 'RequestPart' ? { in: fixed, part: name } : { in: fixed };
  const first = error.field === undefined ? undefined : formEntry(String(error.keys[0]).slice(0, 1000), '').path[0]!;
  if (source === 'ModelAttribute' && first !== undefined && incoming.pathEntries(first, false).length > 0)
    return { in: 'path' };
  const has = (entries: readonly FormEntry[]): boolean => entries.some(({ path }) => path[0] === first);
  const isPosted = isFormType(mediaTypeOf(incoming.exchange));
  return { in: has(incoming.form) || (isPosted && !has(incoming.query)) ? 'body' : 'query' };
}

// Bodies that fill a share of the default limits.
import { MULTIPART, type Part, multipart } from '../multipart.js';

export const [BODY_BYTES, KEYS, FILES, FILE_BYTES] = [1024 * 1024, 10_000, 20, 10 * 1024 * 1024];

/** Room for the text around the values. */
const MARGIN = 200;

export interface Body {
  readonly path: '/json' | '/form';
  readonly headers: Readonly<Record<string, string>>;
  readonly content: Buffer;
}

/** A body by its description. It is made for a share of the limits: 0.1 or 1. */
export interface Attempt {
  readonly title: string;
  make(share: number): Body;
  /** Whether it must reach the handler, to show that it was not refused early and cheaply. */
  readonly isValid?: boolean;
}

export const bytesFor = (share: number): number => Math.floor(BODY_BYTES * share) - MARGIN;

/** As many items as fit in so many bytes, each with a separator. */
export function fill(bytes: number, item: (index: number) => string, most = Infinity): string[] {
  const items: string[] = [];
  for (let left = bytes; items.length < most;) {
    const next = item(items.length);
    if ((left -= Buffer.byteLength(next) + 1) < 0) break;
    items.push(next);
  }
  return items;
}

/** `unit` over and over, in so many bytes. */
export const repeated = (unit: string, bytes: number): string =>
  unit.repeat(Math.floor(bytes / Buffer.byteLength(unit)));

const body = (path: Body['path'], type: string, content: string | Buffer): Body => ({
  path,
  headers: { 'content-type': type },
  content: Buffer.from(content),
});

export const json = (text: string): Body => body('/json', 'application/json', text);
export const form = (text: string): Body => body('/form', 'application/x-www-form-urlencoded', text);
export const parts = (all: readonly Part[]): Body => body('/form', MULTIPART, multipart(all));

/** A multipart body with the boundary `x`, from the text between its first boundary and its last. */
export const rawParts = (text: string): Body =>
  body('/form', 'multipart/form-data; boundary=x', Buffer.from(`--x\r\n${text}\r\n--x--`, 'latin1'));

/** A body with `content`, its compressed form, in place of its own. */
export const encoded = ({ path, headers }: Body, coding: string, content: Buffer): Body => ({
  path,
  headers: { ...headers, 'content-encoding': coding },
  content,
});

/** The field `many`, as a list of JSON texts. */
export const jsonList = (title: string, item: (index: number) => string, isValid = false): Attempt => ({
  title: `JSON, ${title}`,
  isValid,
  make: (share) => json(`{"many":[${fill(bytesFor(share), item)}]}`),
});

/** The field `many`, as an object of `"key":value` texts. */
export const jsonEntries = (title: string, entry: (index: number) => string, isValid = false): Attempt => ({
  title: `JSON, ${title}`,
  isValid,
  make: (share) => json(`{"many":{${fill(bytesFor(share), entry)}}}`),
});

export const formPairs = (title: string, pair: (index: number) => string, isValid = false): Attempt => ({
  title: `form, ${title}`,
  isValid,
  make: (share) => form(fill(bytesFor(share), pair, KEYS * share).join('&')),
});

/** One key, whose commas get many more values past the limit on keys. */
export const formList = (title: string, item: (index: number) => string, isValid = false): Attempt => ({
  title: `form, ${title} between commas`,
  isValid,
  make: (share) => form(`many=${fill(bytesFor(share), (index) => encodeURIComponent(item(index)))}`),
});

export const textParts = (title: string, part: (index: number) => Part, isValid = false): Attempt => ({
  title: `multipart, ${title}`,
  isValid,
  make(share) {
    const count = Math.min(KEYS * share, bytesFor(share) / multipart([part(KEYS)]).length);
    return parts(Array.from({ length: Math.floor(count) }, (_, index) => part(index)));
  },
});

import { typeMismatch } from '../binding-failure.js';
import { defineType } from '../definition.js';
import { plainDigits } from '../numbers/number-text.js';
import { ownText } from '../own-text.js';
import type { Type } from '../type.js';
import { parseDuration, printDuration } from './duration-text.js';

const NOT_A_DURATION = /* @__PURE__ */ typeMismatch('Duration');

const isMilliseconds = (sent: unknown): boolean =>
  typeof sent === 'number' && Math.abs(sent) <= Number.MAX_SAFE_INTEGER;

const storedDuration = (held: unknown): unknown =>
  parseDuration(typeof held === 'string' ? held : (ownText(held) ?? '')) ?? held;

/** A row may hold an object, such as a database's interval. It is passed on, for the response writer to write or refuse. */
const unprinted = (value: unknown): string => (typeof value === 'object' ? (value as never) : String(value));

// JSON Schema's format "duration" has years and months, and neither fractions nor a sign.
const ISO = '-?P(?!$)(?:\\d+W)?(?:\\d+D)?(?:T(?!$)(?:\\d+H)?(?:\\d+M)?(?:\\d+(?:\\.\\d+)?S)?)?';
const textSchema = (pattern: string) => ({ type: 'string', pattern: `^(?:${pattern})$` });

/** A length of time in milliseconds, sent as `PT1H30M` or `90m`, and written as ISO 8601. */
export const Duration: Type<number> = /* @__PURE__ */ defineType<number>({
  name: 'Duration',
  dataName: 'duration',
  isBuiltIn: true,
  checkedAs: 'Duration',
  widerTypes: ['Number'],
  hasNoCommas: true,
  isValue: isMilliseconds,
  convert: (sent: unknown) =>
    (typeof sent === 'string' ? parseDuration(plainDigits(sent)) : undefined) ?? NOT_A_DURATION,
  fromStored: (held) => (typeof held === 'number' ? held : storedDuration(held)),
  print: (value) => (Number.isFinite(value) ? printDuration(value) : unprinted(value)),
  examples: ['PT1H30M'],
  jsonSchemaAt: ({ isOutput }) => textSchema(isOutput ? ISO : `${ISO}|-?\\d+(?:\\.\\d+)?(?:ms|[smhd])`),
});
/** The value of a `Duration` field. */
export type Duration = number;

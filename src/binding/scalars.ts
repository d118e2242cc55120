import { checkDepth } from '../core/limits.js';
import { ignoreRejection, isThenable } from '../core/promises.js';
import { isBlank } from '../core/values.js';
import type { FieldOptions } from '../model/field.js';
import type { EnumMember } from '../model/slot.js';
import { dateConverter, localDateConverter } from '../types/date-text.js';
import { exactConverter, intConverter, numberConverter, plainDigits } from '../types/number-text.js';
import type { ScalarName, TypeDefinition } from '../types/type.js';
import { type Convert, Converted, conflicts, keeping, mismatchOf } from './conversion.js';

const NOT_TEXT = mismatchOf('String');
const NOT_A_BOOLEAN = mismatchOf('Boolean');
const NOT_A_FILE = mismatchOf('File');

const toText = keeping(
  (sent) => typeof sent === 'string',
  (sent, run) => run.mismatch(sent, NOT_TEXT),
);
const toTrimmedText: Convert = (sent, run) => (typeof sent === 'string' ? sent.trim() : run.mismatch(sent, NOT_TEXT));

const booleans = new Map<unknown, boolean>([
  ...['true', 'on', 'yes', '1', 1].map((spelling) => [spelling, true] as const),
  ...['false', 'off', 'no', '0', 0].map((spelling) => [spelling, false] as const),
]);

const booleanOf = (sent: unknown): boolean | undefined =>
  booleans.get(sent) ?? (typeof sent === 'string' ? booleans.get(plainDigits(sent).toLowerCase()) : undefined);

const toBoolean = keeping(
  (sent) => typeof sent === 'boolean',
  (sent, run) => booleanOf(sent) ?? run.mismatch(sent, NOT_A_BOOLEAN),
);

/** A file input that was left empty is sent as a file with no name and no content. */
export const isEmptyUpload = (value: unknown): boolean =>
  value instanceof File && value.name === '' && value.size === 0;

const toFile: Convert = (sent, run) =>
  isEmptyUpload(sent) ? undefined : sent instanceof File ? sent : run.mismatch(sent, NOT_A_FILE);

const toJson: Convert = (sent, run, depth) => {
  if (sent instanceof Converted) return run.mismatch(sent, NOT_TEXT);
  checkDepth(sent, depth, run.settings.limits);
  return sent;
};

export const scalarConverters: Record<ScalarName, (options: FieldOptions) => Convert> = {
  String: ({ trim }) => (trim ? toTrimmedText : toText),
  Boolean: () => toBoolean,
  Number: ({ locale }) => numberConverter(locale),
  Int: ({ locale }) => intConverter(locale),
  BigInt: ({ locale }) => exactConverter('BigInt', locale),
  Decimal: ({ locale }) => exactConverter('Decimal', locale),
  Date: dateConverter,
  LocalDate: localDateConverter,
  File: () => toFile,
  Json: () => toJson,
};

/** Finds a choice by its exact spelling, else in any letter case if only one fits. */
export function choiceFinder<T>(spellings: readonly (readonly [unknown, T])[]): (sent: unknown) => T | undefined {
  const exact = new Map(spellings);
  const loose = new Map<string, T | undefined>();
  for (const [spelling, choice] of spellings) {
    const key = typeof spelling === 'string' ? spelling.toLowerCase() : undefined;
    if (key !== undefined) loose.set(key, loose.has(key) && loose.get(key) !== choice ? undefined : choice);
  }
  return (sent) =>
    exact.get(sent) ??
    (typeof sent === 'string' ? (exact.get(sent.trim()) ?? loose.get(plainDigits(sent).toLowerCase())) : undefined);
}

export function enumConverter(members: readonly EnumMember[]): Convert {
  const alternatives = members.flatMap(([name, value]) =>
    typeof value === 'number' ? [[name, value] as const, [String(value), value] as const] : [],
  );
  const find = choiceFinder<string | number>([...alternatives, ...members.map(([, value]) => [value, value] as const)]);
  const choices = members.map(([name, value]) =>
    typeof value === 'number' && name !== String(value) ? `${name} (${value})` : value,
  );
  const reason = mismatchOf('Enum', { choices });
  return (sent, run) => find(sent) ?? run.mismatch(sent, reason);
}

/** Calls the user's own conversion, which throws to refuse a value. */
export function convertOwn(convert: (sent: unknown) => unknown, sent: unknown, expected: string): Converted {
  let value: unknown;
  try {
    value = convert(sent);
  } catch {
    return new Converted(sent, mismatchOf('', { expected }));
  }
  if (!isThenable(value)) return new Converted(value);
  ignoreRejection(value);
  throw new TypeError(
    `The converter for ${expected} returned a promise. Look things up in an async constraint instead.`,
  );
}

export const customConverter =
  (definition: TypeDefinition<unknown>): Convert =>
  (sent, run, depth) => {
    const isSettled = sent instanceof Converted || isBlank(sent) || conflicts.has(sent as object);
    if (!isSettled) checkDepth(sent, depth, run.settings.limits);
    return run.mismatch(
      isSettled ? sent : convertOwn((value) => definition.convert(value), sent, definition.name),
      NOT_TEXT,
    );
  };

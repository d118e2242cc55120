import { defineType } from '../definition.js';
import type { Type } from '../type.js';
import { needsDay } from './date-format.js';
import { readLocal } from './date-text.js';
import { isIsoDayAndTime, writeIsoDayAndTime } from './iso-text.js';
import { localDefinition } from './local-type.js';

/** A day and a time with no zone, kept as text: `'2030-01-31T14:05:00'`. */
export const LocalDateTime: Type<string> = /* @__PURE__ */ defineType<string>(
  /* @__PURE__ */ localDefinition({
    name: 'LocalDateTime',
    dataName: 'localDateTime',
    isValue: isIsoDayAndTime,
    read: (text) => readLocal(text, 'dayAndTime'),
    write: writeIsoDayAndTime,
    // SQL has a space for the T. A `Date` does not say which zone its driver read the column in.
    stored: (held) => (typeof held === 'string' ? held.replace(/^(\d{4}-\d\d-\d\d) (?=\d\d:)/, '$1T') : undefined),
    checkFormat: (letters) =>
      /[XxZ]/.test(letters) ? 'has an offset, which a LocalDateTime would lose. Use Date' : needsDay(letters),
    examples: ['2030-01-31T14:05:00'],
    // JSON Schema's format "date-time" demands an offset.
    jsonSchema: {
      type: 'string',
      pattern:
        '^\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])T(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d+)?)?$',
    },
  }),
);
/** The value of a `LocalDateTime` field. */
export type LocalDateTime = string;

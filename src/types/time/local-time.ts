import { defineType } from '../definition.js';
import type { Type } from '../type.js';
import { readLocal } from './date-text.js';
import { isIsoTime, writeIsoTime } from './iso-text.js';
import { localDefinition } from './local-type.js';

/** A time of day with no date or zone, kept as text: `'14:05:00'`. */
export const LocalTime: Type<string> = /* @__PURE__ */ defineType<string>(
  /* @__PURE__ */ localDefinition({
    name: 'LocalTime',
    dataName: 'localTime',
    isValue: isIsoTime,
    read: (text) => readLocal(text, 'time'),
    write: writeIsoTime,
    checkFormat: (letters) =>
      /h/i.test(letters) && !/[yuYMwdEXxZ]/.test(letters)
        ? undefined
        : 'is for a LocalTime, so it needs an hour (HH), and no date or offset. Minutes are mm',
    formatMessage: 'timeFormat',
    examples: ['14:05:00'],
    // JSON Schema's format "time" demands an offset.
    jsonSchema: {
      type: 'string',
      pattern: '^(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d+)?)?$',
    },
  }),
);
/** The value of a `LocalTime` field. */
export type LocalTime = string;

import { defineType } from '../definition.js';
import type { Type } from '../type.js';
import { needsDay } from './date-format.js';
import { readLocal } from './date-text.js';
import { isIsoDay, writeIsoDay } from './iso-text.js';
import { localDefinition } from './local-type.js';

/** A calendar day with no time or zone, kept as text: `'2030-01-31'`. */
export const LocalDate: Type<string> = /* @__PURE__ */ defineType<string>(
  /* @__PURE__ */ localDefinition({
    name: 'LocalDate',
    dataName: 'localDate',
    isValue: isIsoDay,
    read: (text) => readLocal(text, 'day'),
    write: writeIsoDay,
    checkFormat: needsDay,
    jsonSchema: { type: 'string', format: 'date' },
  }),
);
/** The value of a `LocalDate` field. */
export type LocalDate = string;

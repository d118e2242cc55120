import { defineType } from './definition.js';
import type { Type } from './type.js';

/** Any JSON value, untouched. */
export const Json: Type<unknown> = defineType<unknown>({
  name: 'Json',
  dataName: 'json',
  takesBlank: true,
  takesAnyShape: true,
  convert: (sent: unknown) => sent,
  jsonSchema: {},
});

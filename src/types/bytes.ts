import { isBytes } from '../core/values.js';
import { notA } from './binding-failure.js';
import { defineType } from './definition.js';

const NOT_BYTES = notA('Buffer');

/** What `Buffer` stands for. */
export const BytesType = defineType<Uint8Array>({
  name: 'Buffer',
  isBuiltIn: true,
  checkedAs: 'Buffer',
  isBytes: true,
  convert: (sent: unknown) => (isBytes(sent) ? sent : NOT_BYTES),
  jsonSchema: { type: 'string', format: 'binary' },
});

import { typeMismatch } from './binding-failure.js';
import { defineType } from './definition.js';
import { storedText } from './own-text.js';

const NOT_TEXT = typeMismatch('String');

const trimmed = (sent: unknown): unknown => (typeof sent === 'string' ? sent.trim() : NOT_TEXT);

/** What `String` stands for. */
export const StringType = defineType<string>({
  name: 'String',
  dataName: 'string',
  isBuiltIn: true,
  checkedAs: 'String',
  takesBlank: true,
  isValue: (sent) => typeof sent === 'string',
  convert: (sent: unknown) => (typeof sent === 'string' ? sent : NOT_TEXT),
  fromStored: storedText,
  options: ['trim'],
  withOptions: ({ trim }) => (trim ? { isValue: undefined, convert: trimmed } : {}),
  examples: ['text', 'Example-123!', 'Example123', 'ada@example.com', 'https://example.com/'],
  jsonSchema: { type: 'string' },
});

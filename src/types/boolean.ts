import { typeMismatch } from './binding-failure.js';
import { defineType } from './definition.js';
import { plainDigits } from './numbers/number-text.js';

const NOT_A_BOOLEAN = typeMismatch('Boolean');

function readBoolean(spelling: unknown): boolean | undefined {
  if (spelling === 'true' || spelling === 'on' || spelling === 'yes' || spelling === '1' || spelling === 1) return true;
  if (spelling === 'false' || spelling === 'off' || spelling === 'no' || spelling === '0' || spelling === 0)
    return false;
  return undefined;
}

/** What `Boolean` stands for. */
export const BooleanType = defineType<boolean>({
  name: 'Boolean',
  dataName: 'boolean',
  isBuiltIn: true,
  checkedAs: 'Boolean',
  hasNoCommas: true,
  markerValue: false,
  isValue: (sent) => typeof sent === 'boolean',
  convert(sent: unknown) {
    if (typeof sent !== 'string') return readBoolean(sent) ?? NOT_A_BOOLEAN;
    return readBoolean(sent) ?? readBoolean(plainDigits(sent).toLowerCase()) ?? NOT_A_BOOLEAN;
  },
  // SQLite and MySQL have no booleans.
  fromStored: (held) => (held === 0 || held === 1 ? held === 1 : held),
  examples: ['true', 'false'],
  jsonSchema: { type: 'boolean' },
});

import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { readProperty } from '../../core/values.js';
import { takesList } from '../../model/resolved-type.js';
import type { Argument } from './argument.js';
import { resolverFactory } from './definition.js';
import { namedInput, namesOf, refuseObjects } from './named-value.js';

/** A run of anything but commas, in which a quoted string may have them. */
const LIST_ELEMENT = /(?:"(?:[^"\\]|\\.)*(?:"|\\?$)|[^,"])+/g;

/** As in RFC 9110, empty elements do not count. Quotes stay, since they are part of an entity tag. */
function listEntries(text: string): FormEntry[] {
  const elements = (text.match(LIST_ELEMENT) ?? [])
    .map((element) => element.trim())
    .filter((element) => element !== '');
  return elements.length === 0 ? [formEntry('', '')] : elements.map((value) => ({ path: [''], value, isListed: true }));
}

function entriesOf(text: string, { type, options: { separator = ',', locale, format } }: Argument): FormEntry[] {
  const isCommaList = takesList(type) && separator === ',' && locale === undefined && !format?.includes(',');
  return isCommaList ? listEntries(text) : [formEntry('', text)];
}

/** One header. Its name is matched in any letter case. */
export const RequestHeader = resolverFactory({
  name: 'RequestHeader',
  in: 'header',
  verify: refuseObjects('RequestHeader'),
  read({ exchange: { headers } }, argument) {
    const entries = namesOf(argument).flatMap((name) => {
      const value = readProperty(headers, name.toLowerCase());
      return value === undefined ? [] : entriesOf(Array.isArray(value) ? value.join(', ') : String(value), argument);
    });
    return namedInput(entries, 1, argument);
  },
  describe: (operation, argument) => operation.parameter('header', argument),
});

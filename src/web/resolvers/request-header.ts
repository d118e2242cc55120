import { type FormEntry, formEntry } from '../../binding/forms/form-entry.js';
import { memoize } from '../../core/cache.js';
import { readProperty } from '../../core/values.js';
import { takesList } from '../../model/resolved-type.js';
import type { Argument } from './argument.js';
import { resolverFactory } from './definition.js';
import { namedInput, namesOf, refuseObjects, textInput } from './named-value.js';

/** A run of anything but commas, in which a quoted string may have them. */
const LIST_ELEMENT = /(?:"(?:[^"\\]|\\.)*(?:"|\\?$)|[^,"])+/g;

/** As in RFC 9110, empty elements do not count. Quotes stay, since they are part of an entity tag. */
function headerEntries(text: string): FormEntry[] {
  const elements = (text.match(LIST_ELEMENT) ?? [])
    .map((element) => element.trim())
    .filter((element) => element !== '');
  return elements.length === 0 ? [formEntry('', '')] : elements.map((value) => ({ path: [''], value, isListed: true }));
}

const isCommaList = ({ type, options: { separator = ',', locale, format } }: Argument): boolean =>
  takesList(type) && separator === ',' && locale === undefined && !format?.includes(',');

/** An argument's names as Node spells them. */
const headerNamesOf = /* @__PURE__ */ memoize((argument: Argument) =>
  namesOf(argument).map((name) => name.toLowerCase()),
);

/** One header. Its name is matched in any letter case. */
export const RequestHeader = resolverFactory({
  name: 'RequestHeader',
  in: 'header',
  verify: refuseObjects('RequestHeader'),
  read({ exchange: { headers } }, argument) {
    const entries: FormEntry[] = [];
    for (const name of headerNamesOf(argument)) {
      const sent = readProperty(headers, name);
      if (sent === undefined) continue;
      const input = textInput(sent, argument);
      if (input) return input;
      const text = Array.isArray(sent) ? sent.join(', ') : String(sent);
      if (isCommaList(argument)) entries.push(...headerEntries(text));
      else entries.push(formEntry('', text));
    }
    return namedInput(entries, 1, argument);
  },
  describe: (operation, argument) => operation.parameter('header', argument),
});

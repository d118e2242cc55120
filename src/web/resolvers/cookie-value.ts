import type { FormEntry } from '../../binding/forms/form-entry.js';
import { Input } from '../../binding/input.js';
import { losesDigits } from '../../binding/number-literals.js';
import { jsonStructureIn } from '../../core/text.js';
import { takesList } from '../../model/resolved-type.js';
import { encodedEntry } from '../bodies/percent-encoding.js';
import type { Argument } from './argument.js';
import { resolverFactory } from './definition.js';
import { namedInput, namesOf, refuseObjects } from './named-value.js';

function textsIn(json: string): string[] | undefined {
  const parsed = jsonStructureIn(json);
  if (!Array.isArray(parsed) || parsed.some((one) => typeof one === 'object')) return undefined;
  const input = Input.of(parsed, json);
  return parsed.map((one, index) => {
    const literal = typeof one === 'number' ? input.literalOf(one, parsed, index) : undefined;
    return literal !== undefined && losesDigits(literal) ? literal : String(one);
  });
}

/** Clients encode every comma in a cookie, so a list of texts may also come as a JSON array. */
function entriesOf(raw: string, { type }: Argument): FormEntry[] {
  const entry = encodedEntry('', raw.replace(/^"([^]*)"$/, '$1'));
  const text = entry.value as string;
  const texts = text.startsWith('[') && takesList(type) ? textsIn(text) : undefined;
  if (!texts) return [entry];
  return texts.length === 0
    ? [{ path: [''], value: '' }]
    : texts.map((value) => ({ path: [''], value, isListed: true }));
}

/** One cookie. */
export const CookieValue = resolverFactory({
  name: 'CookieValue',
  in: 'cookie',
  verify: refuseObjects('CookieValue'),
  read(request, argument) {
    const entries: FormEntry[] = [];
    for (const name of namesOf(argument)) {
      const raw = request.cookie(name);
      if (raw !== undefined) entries.push(...entriesOf(raw, argument));
    }
    return namedInput(entries, 1, argument);
  },
  describe: (operation, argument) => operation.parameter('cookie', argument),
});

import { Source, quote } from '../../core/code-generation.js';
import type { Members } from '../sent-values.js';
import type { FormEntry } from './form-entry.js';

/**
 * Gives the members that take one piece of text, and adds the entries of all others to `rest`. It gives `undefined` if
 * one of its own is repeated, or is more than a name and a value.
 */
export type PlainFieldReader = (entries: readonly FormEntry[], depth: number, rest: FormEntry[]) => Members | undefined;

/** Most forms have little else, and code with the names in it reads them in a quarter of the time. */
export function generatePlainFieldReader(names: readonly string[]): PlainFieldReader {
  const cases = names.map(
    (name, index) => `case ${quote(name)}:
      if (!isPlain || sent${index} !== undefined) return undefined;
      sent${index} = entry.value;
      break;`,
  );
  const all = names.map((name, index) => `${quote(name)}: sent${index}`);
  return new Source().build(
    'entries, depth, rest',
    `${names.map((_, index) => `let sent${index};`).join('')}
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index];
      const isPlain = entry.path.length === depth + 1 && !entry.isListed && entry.role === undefined && entry.data === undefined;
      switch (entry.path[depth]) { ${cases.join('\n')} default: rest.push(entry); }
    }
    if (entries.length - rest.length === ${names.length}) return { ${all.join(', ')} };
    const members = {};
    ${names.map((name, index) => `if (sent${index} !== undefined) members[${quote(name)}] = sent${index};`).join('\n')}
    return members;`,
  );
}

/** The start of a group, a class, an escape or any one character; and then its repeat. */
const TOKEN =
  /(\((?:\?(?:<?[=!]|<[^>]+>|[a-z-]*:))?|\[(?:\\[^]|[^\]\\])*\]|\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[^])|[^])(?:(?:([?*+])|\{(\d+)(?:(,)(\d*))?\})\??)?/gu;

/** The characters that are tried for a class, the more readable first. */
const ALPHABET = [
  ...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890-_.:/+@#!$%&*,;=?^|~"\'`()<>[]{}\\ éÉяЯαあア中가اא\t\n',
];

const MAX_REPEATS = 200;

/** A group while it is read. Only its first alternative is written, and nothing of a lookaround. */
interface Group {
  text: string;
  isDone: boolean;
}

function repeatsOf([, , sign, count = '1', comma, most]: RegExpMatchArray, wanted: number): number {
  if (sign) return sign === '?' ? Number(wanted > 1) : Math.max(wanted, sign === '+' ? 1 : 0);
  const limit = comma ? Number(most || Infinity) : Number(count);
  return Math.min(Math.max(wanted, Number(count)), limit, MAX_REPEATS);
}

/** Text of that many characters which an atom matches. */
function runOf(atom: string, length: number, flags: string): string {
  if (/^(?:[$^]|\\[bBk1-9])$/.test(atom)) return '';
  if (atom !== '.' && !/^[[\\]/.test(atom)) return atom.repeat(length);
  const one = new RegExp(`^${atom}$`, flags);
  const fitting = [...ALPHABET, ...atom].filter((character) => one.test(character));
  return Array.from({ length }, (_, index) => fitting[index % fitting.length] ?? '').join('');
}

function exampleOf({ source, flags }: RegExp, wanted: number): string {
  const open: Group[] = [{ text: '', isDone: false }];
  for (const token of source.matchAll(TOKEN)) {
    const atom = token[1]!;
    if (atom.startsWith('(')) {
      open.push({ text: '', isDone: /^\(\?<?[=!]$/.test(atom) });
      continue;
    }
    const closed = atom === ')' && open.length > 1 ? open.pop() : undefined;
    const group = open.at(-1)!;
    group.isDone ||= atom === '|';
    if (group.isDone) continue;
    // Only the innermost repeats grow, so that the length does not multiply.
    group.text += closed ? closed.text.repeat(repeatsOf(token, 1)) : runOf(atom, repeatsOf(token, wanted), flags);
  }
  return open[0]!.text;
}

/** Texts of several lengths that a pattern is likely to match. Lookarounds and back references are not followed. */
export const patternExamples = (pattern: RegExp): string[] =>
  pattern.flags.includes('v') ? [] : [3, 1, 2, 5, 8, 12, 20, 32, 0].map((wanted) => exampleOf(pattern, wanted));

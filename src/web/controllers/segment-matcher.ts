import { DeclarationError } from '../../core/declaration-error.js';

// A RegExp backtracks: `{a}-{b}-{c}` would take cubic time on a segment of dashes, and `{id:(a+)+b}` exponential time.
// So a segment's expressions become one automaton, which reads each character once. RegExp tests only single characters.

type State =
  | { readonly kind: 'read' | 'assert'; readonly test: RegExp; readonly next: State }
  | { readonly kind: 'mark'; readonly next: State }
  | { readonly kind: 'fork'; readonly choices: State[] }
  | { readonly kind: 'end' };

/** Makes the states for a part of an expression, given the state that follows it. */
type Part = (next: State) => State;

const TOKEN =
  /\[(?:\\.|[^\\\]])*\]|\\(?:[pPu]\{[^}]*\}|u\w{4}|x\w\w|c\w|.)|\((?:\?(?:<?[=!]|[^:>]*[:>]))?|(?:[*+?]|\{[\d,]+\})\??|./gsu;
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})(\??)$/;
const MAX_STATES = 2000;

const sequence =
  (parts: readonly Part[]): Part =>
  (next) =>
    parts.reduceRight((after, part) => part(after), next);

function repeated(part: Part, [, sign, least, comma, most, lazy]: RegExpExecArray): Part {
  const min = sign ? Number(sign === '+') : Number(least);
  const max = sign === '?' ? 1 : sign || comma ? Number(most || Infinity) : min;
  const choices = (again: State, next: State): State[] => (lazy ? [next, again] : [again, next]);
  return (next) => {
    let state = next;
    if (max === Infinity) {
      state = { kind: 'fork', choices: [] };
      state.choices.push(...choices(part(state), next));
    } else {
      for (let count = min; count < max; count++) state = { kind: 'fork', choices: choices(part(state), next) };
    }
    for (let count = 0; count < min; count++) state = part(state);
    return state;
  };
}

/** Java lets any sign be escaped, and a dash follow `\w` in a class. The `u` flag allows neither. */
export const forUnicodeFlag = (source: string): string =>
  source.replace(/\\([^\da-z])|(\\[wds])-/gi, (_, sign?: string, kind?: string) =>
    sign ? `\\u{${sign.charCodeAt(0).toString(16)}}` : `${kind}\\u{2d}`,
  );

/** Reads one regular expression. Throws for a mistake, and for what cannot be matched in linear time. */
class Parser {
  private readonly tokens: string[];
  private states = 0;

  constructor(private readonly source: string) {
    try {
      this.tokens = new RegExp(forUnicodeFlag(source), 'u').source.match(TOKEN)!;
    } catch (cause) {
      throw new DeclarationError(`${source} is not a regular expression that JavaScript can read.`, { cause });
    }
  }

  alternatives(): Part {
    const branches: Part[][] = [[]];
    for (let token = this.tokens.shift(); token !== undefined && token !== ')'; token = this.tokens.shift()) {
      const parts = branches.at(-1)!;
      const quantifier = QUANTIFIER.exec(token);
      if (token === '|') branches.push([]);
      else parts.push(this.counted(quantifier ? repeated(parts.pop()!, quantifier) : this.atom(token)));
    }
    return (next) => ({ kind: 'fork', choices: branches.map((parts) => sequence(parts)(next)) });
  }

  private atom(token: string): Part {
    const isLookaround = /^\(\?<?[=!]/.test(token);
    if (/^\\[1-9k]|^\(\?[a-z-]/.test(token)) throw this.refusal('a back reference or a flag');
    if (token.startsWith('(') && !isLookaround) return this.alternatives();
    const test = new RegExp(isLookaround ? this.lookaround(token) : token, 'suy');
    const kind = isLookaround || /^(?:[$^]|\\b)$/i.test(token) ? 'assert' : 'read';
    return (next) => ({ kind, test, next });
  }

  /** One with no quantifier looks at a fixed number of characters, so RegExp may test it. */
  private lookaround(opening: string): string {
    let source = opening;
    for (let token = this.tokens.shift()!; token !== ')'; token = this.tokens.shift()!) {
      if (/^\\[1-9k]|^[*+{]/.test(token)) throw this.refusal('a repetition or a back reference in a lookaround');
      source += token.startsWith('(') ? this.lookaround(token) : token;
    }
    return `${source})`;
  }

  private counted(part: Part): Part {
    return (next) => {
      if (++this.states > MAX_STATES) throw this.refusal('too many counted repetitions');
      return part(next);
    };
  }

  private refusal(what: string): Error {
    return new DeclarationError(
      `${this.source} has ${what}, which a path cannot have. Check the argument with Pattern or Size instead.`,
    );
  }
}

/** A way through the automaton, with the offsets at which it passed from one expression to the next. */
type Thread = readonly [state: State, offsets: readonly number[]];

/** Follows threads up to the states that read a character. Of those that meet, the one that RegExp would try first stays. */
function advance(threads: Thread[], text: string, at: number): Thread[] {
  const waiting: Thread[] = [];
  const seen = new Set<State>();
  for (const stack = threads.toReversed(); stack.length > 0;) {
    const [state, offsets] = stack.pop()!;
    if (seen.has(state)) continue;
    seen.add(state);
    if (state.kind === 'fork') for (const choice of state.choices.toReversed()) stack.push([choice, offsets]);
    else if (state.kind === 'mark') stack.push([state.next, [...offsets, at]]);
    else if (state.kind !== 'assert') waiting.push([state, offsets]);
    else if (passes(state.test, text, at)) stack.push([state.next, offsets]);
  }
  return waiting;
}

function passes(test: RegExp, text: string, at: number): boolean {
  test.lastIndex = at;
  return test.test(text);
}

/** Cuts a text into one piece for each expression, or gives `undefined` if it does not match. */
export type SegmentMatcher = (text: string) => string[] | undefined;

/** Matches regular expressions one after the other against a whole text, in time linear in its length. */
export function segmentMatcher(sources: readonly string[]): SegmentMatcher {
  const mark: Part = (next) => ({ kind: 'mark', next });
  const start = sequence(sources.flatMap((source) => [new Parser(source).alternatives(), mark]))({ kind: 'end' });
  return (text) => {
    let threads = advance([[start, []]], text, 0);
    let at = 0;
    for (const character of text) {
      const moved: Thread[] = [];
      for (const [state, offsets] of threads)
        if (state.kind === 'read' && passes(state.test, text, at)) moved.push([state.next, offsets]);
      if (moved.length === 0) return undefined;
      threads = advance(moved, text, (at += character.length));
    }
    const offsets = threads.find(([state]) => state.kind === 'end')?.[1];
    return offsets?.map((end, index) => text.slice(offsets[index - 1] ?? 0, end));
  };
}

import { DeclarationError } from '../../core/declaration-error.js';
import { type SegmentMatcher, segmentMatcher } from './segment-matcher.js';

// A path stays a route of the host, so that the router's prefix, settings and `param` callbacks hold for it. A segment
// that not every router can match is handed to the host as one variable, whose text is then matched here.

/** The syntax of a host's router: `'old'` in Express 4 and up to @koa/router 12, where a variable may have a pattern. */
export type RouterSyntax = 'old' | 'new';

/** A variable of a path. */
export interface PatternVariable {
  readonly name: string;
  /** The regular expression of `{name:regex}`. */
  readonly regex?: string | undefined;
  /** Whether it is `{*name}` or `**`, which take any number of segments. */
  readonly isRest?: boolean;
}

/** The path of a mapping, with that of its controller. */
export interface PathPattern {
  /** As it was written. */
  readonly text: string;
  /** As it is registered with the router. */
  readonly hostPath: string;
  /** As OpenAPI spells it, with a number for each wildcard. Absent if the path has syntax that only the host knows. */
  readonly template: string | undefined;
  readonly variables: readonly PatternVariable[];
  /** Equal for paths that differ only in the names of their variables. */
  readonly key: string;
  /** Lower numbers, compared in order, make a path more specific. */
  readonly rank: readonly number[];
  /** The variables that the router sets. */
  readonly hostNames: readonly string[];
  /** Gives the path's own variables for the router's, or `undefined` if it does not match. Absent if the router does it all. */
  readonly refine: ((params: Params) => Params | undefined) | undefined;
}

type Params = Record<string, unknown>;

interface Token {
  /** `host` is syntax that only the router knows, such as `:id?` or `{/:id}`. `sign` is that in the old syntax only. */
  readonly kind: 'text' | 'sign' | 'variable' | 'rest' | 'wildcard' | 'host';
  readonly text: string;
  readonly name?: string | undefined;
  readonly regex?: string | undefined;
}

type Segment = readonly Token[];

const VARIABLE = /^\{(\*?)([\p{ID_Continue}$][\p{ID_Continue}$-]*)(?::(.+))?\}$/su;
const HOST_TOKEN = {
  old: /^(?:\\.|:\w+(?:\(.*?\))?[*+]?\??)/su,
  new: /^(?:\\.|[:*](?:[\p{ID_Start}_$][\p{ID_Continue}$]*|"[^"]*"))/su,
};

const isBraced = (token: Token | undefined): boolean => token?.kind === 'variable' && token.text.startsWith('{');

/** The braces at the start of `text`, with all that is between them. */
function braced(text: string): string {
  let depth = 0;
  for (const { 0: sign, index } of text.matchAll(/\\.|[{}]/g)) {
    if (sign === '{') depth++;
    else if (sign === '}' && --depth === 0) return text.slice(0, index + 1);
  }
  throw new DeclarationError('a { is not closed.');
}

function tokenAt(rest: string, before: Token | undefined, syntax: RouterSyntax): Token {
  const [first] = rest;
  // As in `/{id}:cancel`.
  if (first === ':' && isBraced(before)) return { kind: 'text', text: first };
  if (first === '}') throw new DeclarationError('a } closes nothing.');
  if (first === '{') {
    const text = braced(rest);
    const [, star, name, regex] = VARIABLE.exec(text) ?? [];
    if (name && !(star && regex)) return { kind: star ? 'rest' : 'variable', text, name, regex };
    if (/^\{(?:[/\\.,;_~@-]|[:*]\w+[^\w:]|\d+,)/.test(text))
      return { kind: 'host', text: text.replace(/\{(\w+)\}/g, ':$1') };
    throw new DeclarationError(`${text} is not a variable. Write {name}, {name:regex} or {*name}.`);
  }
  const [host] = HOST_TOKEN[syntax].exec(rest) ?? [];
  if (host)
    return /^:\w+$/.test(host) ? { kind: 'variable', text: host, name: host.slice(1) } : { kind: 'host', text: host };
  if (first === '*' || first === '?') return { kind: 'wildcard', text: rest.startsWith('**') ? '**' : first };
  return { kind: '()[]+|'.includes(first!) ? 'sign' : 'text', text: first! };
}

function segmentsOf(path: string, syntax: RouterSyntax): Segment[] {
  const segments: Token[][] = [[]];
  for (let at = 0; at < path.length;) {
    const token = tokenAt(path.slice(at), segments.at(-1)!.at(-1), syntax);
    at += (path[at] === '{' ? braced(path.slice(at)) : token.text).length;
    if (token.text === '/') segments.push([]);
    else segments.at(-1)!.push(token);
  }
  return segments.filter((tokens) => tokens.length > 0);
}

const textOf = (segment: Segment): string => segment.map(({ text }) => text).join('');
const isRest = ([first, second]: Segment): boolean => !second && (first!.kind === 'rest' || first!.text === '**');
const hasRoutersName = ({ name }: Token): boolean => /^[a-z_]\w*$/i.test(name!);

/** Whether a segment has syntax that only the router knows. In the old syntax, `*` and `?` have meanings of their own. */
function isHostSyntax(segment: Segment, syntax: RouterSyntax): boolean {
  if (segment.some(({ kind }) => kind === 'host')) return true;
  if (segment.some((token) => token.kind === 'variable' && !isBraced(token))) return !isPlain(segment);
  if (syntax === 'new')
    return (
      (textOf(segment).includes('(.') && !segment.some(isBraced)) ||
      segment.some(({ kind }, index) => kind === 'rest' && index > 0)
    );
  return (
    !isRest(segment) && segment.some(({ kind }) => kind === 'wildcard' || kind === 'sign') && isSpelledByHost(segment)
  );
}

/** Whether a router can be told each variable of a segment. */
const isSpelledByHost = (segment: Segment): boolean =>
  segment.every(
    (token, index) =>
      !isBraced(token) ||
      (token.regex === undefined && hasRoutersName(token) && !/^[\w$]/.test(segment[index + 1]?.text[0] ?? '')),
  );

/** Whether every router matches a segment alike. They compare text that is still percent-encoded. */
const isPlain = (segment: Segment): boolean =>
  isSpelledByHost(segment) &&
  segment.every(({ kind, text }, index) =>
    kind === 'variable' ? segment[index - 1]?.kind !== 'variable' : kind === 'text' && /(?![$^:])[#-~]/.test(text),
  );

function hostSpelling(segment: Segment, syntax: RouterSyntax): string {
  const first = segment.findIndex(({ kind }) => kind === 'variable');
  const spelled = segment.map(({ kind, name, text }, index) => {
    if (kind !== 'variable') return text;
    // Express 4 alone keeps dots out of a variable that follows one.
    const mayHoldDots = syntax === 'old' && index === first && segment[index - 1]?.text === '.' && text[0] === '{';
    return `:${name}${mayHoldDots && isPlain(segment) ? '([^/]+)' : ''}`;
  });
  return (spelled[0]!.startsWith('{/') ? '' : '/') + spelled.join('');
}

function sourceOf({ kind, text, regex }: Token): string {
  if (kind === 'variable') return regex ?? '.*';
  if (kind === 'wildcard') return text === '*' ? '.*' : '.';
  return `\\u{${text.codePointAt(0)!.toString(16)}}`;
}

/** A segment that the router passes on under `hostName`. */
interface OwnSegment {
  readonly hostName: string;
  readonly tokens: Segment;
  /** Absent for the rest of a path. */
  readonly match: SegmentMatcher | undefined;
}

function refiner(own: readonly OwnSegment[]): PathPattern['refine'] {
  if (own.length === 0) return undefined;
  return (given) => {
    const params = { ...given };
    for (const { hostName, tokens, match } of own) {
      const value = given[hostName];
      const pieces = match ? match(String(value)) : [value];
      if (!pieces) return undefined;
      delete params[hostName];
      for (const [index, { name, regex }] of tokens.entries()) {
        if (name === undefined) continue;
        if (pieces[index] === '' && regex === undefined) return undefined;
        params[name] = pieces[index];
      }
    }
    return params;
  };
}

const isHostWildcard = ({ text }: Token): boolean => /^\*|^:\w+[*+]|^\{.*\*/.test(text);

/**
 * Spring's order: paths that end in a catch-all come last, and the longer of those first. Before them come paths with
 * fewer wildcards, then fewer variables, then more characters. Where Spring finds a tie, an expression beats none.
 */
function rankOf(segments: readonly Segment[], syntax: RouterSyntax): number[] {
  const tokens = segments.flat();
  const last = segments.at(-1) ?? [];
  const count = (test: (token: Token) => unknown): number => tokens.filter(test).length;
  const isOpen = last.length > 0 && isHostSyntax(last, syntax) && isHostWildcard(last.at(-1)!);
  const isCatchAll = last.length > 0 && isRest(last);
  // Two fixed paths never compete, so they stay in the order of their declarations, in OpenAPI too.
  const length = tokens.every(({ kind }) => kind === 'text') ? Infinity : segments.length + tokens.length;
  const wildcards = count(({ kind, text }) => kind !== 'rest' && text !== '**' && isHostWildcard({ kind, text }));
  const variables = count(
    ({ kind, text }) => kind === 'variable' || kind === 'rest' || (kind === 'host' && text.includes(':')),
  );
  const score = wildcards * 100 + variables;
  const ties = [count(({ text }) => text === '?'), -count(({ regex, text }) => regex ?? /^:\w+\(/.test(text))];
  if (isCatchAll) return [1, -length, 1, score, ...ties];
  // Express 4's `/files/*` takes deeper paths too, but is tried where Spring would try it.
  return isOpen && syntax === 'new' ? [1, -length, 0, score, ...ties] : [0, score, -length, 0, ...ties];
}

function variablesOf(segments: readonly Segment[]): PatternVariable[] {
  const tokens = segments.flat();
  return tokens.flatMap(({ kind, text, name, regex }, index): PatternVariable[] => {
    if (kind === 'host')
      return [...text.matchAll(/[:*]"?([\p{ID_Continue}$]+)/gu)].map(([, found]) => ({ name: found! }));
    if (kind === 'wildcard') {
      const number = tokens.slice(0, index).filter((token) => token.kind === 'wildcard').length;
      return [{ name: String(number), isRest: text === '**' }];
    }
    if (name === undefined) return [];
    if (text[0] === '{' && tokens.some((other, at) => at !== index && other.name === name))
      throw new DeclarationError(`the variable ${name} is there twice. Rename one.`);
    return [{ name, regex, isRest: kind === 'rest' }];
  });
}

function templateOf(segments: readonly Segment[]): string {
  let wildcards = 0;
  const spell = ({ kind, name, text }: Token): string =>
    kind === 'wildcard' ? `{${wildcards++}}` : name === undefined ? text : `{${name}}`;
  return `/${segments.map((segment) => segment.map(spell).join('')).join('/')}`;
}

const keyOf = ({ kind, text, regex = '' }: Token): string =>
  kind === 'variable' ? `{${regex}}` : kind === 'rest' ? '**' : text;

function patternOf(text: string, syntax: RouterSyntax): PathPattern {
  const segments = segmentsOf(text, syntax);
  const own: OwnSegment[] = [];
  const hostParts = segments.map((tokens, index) => {
    const isHosts = isHostSyntax(tokens, syntax);
    if (isHosts && !isSpelledByHost(tokens))
      throw new DeclarationError(`${textOf(tokens)} mixes the router's syntax with Spring's. Use one in each segment.`);
    if (isHosts || isPlain(tokens)) return hostSpelling(tokens, syntax);
    const first = tokens[0]!;
    const isNamed = tokens.length === 1 && first.name !== undefined && hasRoutersName(first);
    const hostName = isNamed ? first.name! : `segment_${index}`;
    if (isRest(tokens) && index === segments.length - 1) {
      const name = first.name === undefined && syntax === 'old' && !text.slice(0, -2).includes('*') ? '0' : hostName;
      if (!isNamed && name !== '0') own.push({ hostName, tokens, match: undefined });
      return syntax === 'old' ? `/:${name}(.+)?` : `{/{*${name}}}`;
    }
    if (tokens.some((token) => isRest([token])))
      throw new DeclarationError('** and {*name} take the rest of a path, so each has to be its whole last segment.');
    if (/\{[^:{}]+\}\{[^:{}]+\}/.test(tokens.map(({ text, regex }) => (regex ? '-' : text)).join('')))
      throw new DeclarationError(`nothing tells the variables of ${textOf(tokens)} apart. Put text between them.`);
    own.push({ hostName, tokens, match: segmentMatcher(tokens.map(sourceOf)) });
    return `/:${hostName}`;
  });
  const hostPath = hostParts.join('') || '/';
  return {
    text,
    hostPath,
    template: segments.some((segment) => isHostSyntax(segment, syntax)) ? undefined : templateOf(segments),
    variables: variablesOf(segments),
    key: segments.map((segment) => segment.map(keyOf).join('')).join('/'),
    rank: rankOf(segments, syntax),
    hostNames: [...hostPath.matchAll(/[:*](\w+)/g)].map(([, name]) => name!),
    refine: refiner(own),
  };
}

/** Reads the path of a mapping under that of its controller. Throws for a mistake in either. */
export function parsePattern(base: string, path: string, syntax: RouterSyntax): PathPattern {
  const text = `/${[base, path]
    .map((part) => part.replace(/^\/+|\/+$/g, ''))
    .filter(Boolean)
    .join('/')}`;
  try {
    return patternOf(text, syntax);
  } catch (cause) {
    if (!(cause instanceof DeclarationError)) throw cause;
    throw new DeclarationError(`in the path ${text}, ${cause.message}`, { cause });
  }
}

/** Compares lists of numbers by the first place in which they differ. */
export function compareRanks(one: readonly number[], other: readonly number[]): number {
  const index = one.findIndex((value, at) => value !== other[at]);
  return index === -1 ? 0 : one[index]! - other[index]!;
}

import { type Step, isFieldStep, parsePath, resolvePath, wireKey, writePath } from '../model/path.js';
import type { ResolvedType } from '../model/slot.js';
import { isBlank, readProperty } from '../model/values.js';
import { type Conversion, REQUIRED } from './conversion.js';
import { checkDepth } from './limits.js';
import { NumberLiteral } from './numbers.js';
import { convertOwn } from './scalars.js';
import { type SentNode, childrenOf } from './sent-tree.js';

export interface OwnConverter {
  readonly type: ResolvedType | undefined;
  readonly field: string | undefined;
  readonly convert: (sent: unknown) => unknown;
}

/** What `initBinder` can ask of one binding. */
export interface Restrictions {
  allowed: readonly string[];
  disallowed: readonly string[];
  required: readonly string[];
  readonly converters: OwnConverter[];
}

/** `*` stands for any text. */
function matchesGlob(pattern: string, text: string): boolean {
  const [first = '', ...others] = pattern.split('*');
  const last = others.pop();
  if (last === undefined || !text.startsWith(first)) return text === pattern;
  let at = first.length;
  for (const piece of others) {
    at = text.indexOf(piece, at);
    if (at === -1) return false;
    at += piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

const dotted = (pattern: string): string =>
  parsePath(pattern)
    .map(({ name }) => name || '*')
    .join('.');

/** A path with dots: by wire names and by property names, with and without its indexes and keys. */
const spellingsOf = (steps: readonly Step[]): string[] =>
  [steps, steps.filter(isFieldStep)].flatMap((some) => [
    some.map(wireKey).join('.'),
    some.map((step) => (isFieldStep(step) ? step.property : wireKey(step))).join('.'),
  ]);

const matchesAny = (patterns: readonly string[], spellings: readonly string[]): boolean =>
  patterns.some((pattern) => spellings.some((spelling) => matchesGlob(pattern, spelling)));

function sameType(a: ResolvedType, b: ResolvedType | undefined): boolean {
  if (a.kind !== b?.kind || a.name !== b.name) return false;
  if (a.kind === 'model') return a.type === (b as typeof a).type;
  if (a.kind === 'enum') return String(a.members) === String((b as typeof a).members);
  return a.kind !== 'container' || sameType(a.element.type!, (b as typeof a).element.type);
}

const isMissing = (sent: unknown): boolean =>
  sent === undefined ||
  sent === null ||
  isBlank(sent) ||
  (Array.isArray(sent) && sent.every((item) => item === null || isBlank(item)));

function sentAt(sent: unknown, steps: readonly Step[]): unknown {
  return steps.reduce(
    (owner, step) => (Object(owner) === owner ? readProperty(owner as object, String(wireKey(step))) : undefined),
    sent,
  );
}

const DROPPED = Symbol('dropped');

/** One pass over the data, which leaves the caller's copy as it is. */
class Sieve {
  readonly suppressed: string[] = [];
  private readonly allowed: readonly string[];
  private readonly disallowed: readonly string[];

  constructor(
    private readonly restrictions: Restrictions,
    private readonly missing: ReadonlySet<string>,
  ) {
    this.allowed = restrictions.allowed.map(dotted);
    // As in Spring, a disallowed field is refused in any letter case.
    this.disallowed = restrictions.disallowed.map((pattern) => dotted(pattern).toLowerCase());
  }

  /** The last one registered for the field, else for the type. One for a list's field converts each element. */
  private converterFor({ sent, type }: SentNode, spellings: readonly string[]): OwnConverter | undefined {
    if (!type || sent === undefined || sent === null || (isBlank(sent) && type.name !== 'String')) return undefined;
    const fitting = this.restrictions.converters.filter(
      (own) =>
        (own.type ? sameType(own.type, type) : type.kind !== 'container') &&
        (own.field === undefined || matchesAny([dotted(own.field)], spellings)),
    );
    return fitting.findLast(({ field }) => field !== undefined) ?? fitting.at(-1);
  }

  sift(node: SentNode, steps: readonly Step[], isAllowed: boolean, isDisallowed: boolean): unknown {
    const spellings = spellingsOf(steps);
    if (this.missing.has(spellings[0]!)) return DROPPED;
    const allowed = isAllowed || this.allowed.length === 0 || (steps.length > 0 && matchesAny(this.allowed, spellings));
    const disallowed =
      isDisallowed ||
      (steps.length > 0 &&
        matchesAny(
          this.disallowed,
          spellings.map((one) => one.toLowerCase()),
        ));
    const own = this.converterFor(node, spellings);
    const inside = own && typeof node.sent !== 'object' ? undefined : childrenOf(node);
    const isEntered = inside && (inside.children.length > 0 || steps.length === 0);
    if (!isEntered && steps.length > 0 && (disallowed || !allowed)) {
      this.suppressed.push(writePath(steps, 'wireName'));
      return DROPPED;
    }
    const kept = isEntered ? this.siftChildren(node, inside, steps, allowed, disallowed) : node.sent;
    if (!own || kept === DROPPED) return kept;
    return convertOwn(own.convert, kept instanceof NumberLiteral ? kept.text : kept, node.type!.name);
  }

  private siftChildren(
    node: SentNode,
    inside: NonNullable<ReturnType<typeof childrenOf>>,
    steps: readonly Step[],
    allowed: boolean,
    disallowed: boolean,
  ): unknown {
    const { sent, type } = node;
    const before = this.suppressed.length;
    const pairs = inside.children.map((child) => {
      const key = wireKey(child.step);
      const isTag = type?.kind === 'oneOf' && key === type.property;
      return [key, this.sift(child, [...steps, child.step], allowed || (isTag && !disallowed), disallowed)] as const;
    });
    if (pairs.every(([key, value]) => value === (sent as Record<string, unknown>)[key]) && allowed) return sent;
    const kept = pairs.filter(([, value]) => value !== DROPPED);
    const isEmptied = kept.every(([key]) => !allowed && type?.kind === 'oneOf' && key === type.property);
    if (isEmptied && steps.length > 0 && (this.suppressed.length > before || !allowed)) {
      // A list of plain values is one field to the client.
      if (inside.isList && inside.children.every((child) => typeof child.sent !== 'object')) {
        this.suppressed.splice(before, Infinity, writePath(steps, 'wireName'));
      }
      return DROPPED;
    }
    if (!inside.isList) return Object.fromEntries(kept);
    return pairs.slice(0, Number(kept.at(-1)?.[0] ?? -1) + 1).map(([, value]) => (value === DROPPED ? null : value));
  }
}

/** Applies the restrictions to the data, in whichever spelling it came. Gives what is left, and what was held back. */
export function restrict(
  node: SentNode,
  restrictions: Restrictions,
  run: Conversion,
): [sent: unknown, suppressed: string[]] {
  checkDepth(node.sent, -1, run.settings.limits);
  const { allowed, disallowed, required, converters } = restrictions;
  const first = new Sieve({ ...restrictions, converters: [] }, new Set());
  const sent = allowed.length + disallowed.length > 0 ? first.sift(node, [], false, false) : node.sent;
  const missing = required
    .map((path) => resolvePath(path, undefined, node.type))
    .filter((steps) => isMissing(sentAt(sent, steps)));
  for (const steps of missing) run.refuse(sentAt(sent, steps), REQUIRED, steps.toReversed());
  if (missing.length + converters.length === 0) return [sent, first.suppressed];
  const second = new Sieve(
    { ...restrictions, allowed: [], disallowed: [] },
    new Set(missing.map((steps) => spellingsOf(steps)[0]!)),
  );
  return [second.sift({ ...node, sent }, [], false, false), first.suppressed];
}

import { checkDepth } from '../core/limits.js';
import { isBlank, readProperty } from '../core/values.js';
import { type Step, isFieldStep, resolvePath, wireKey, writePath } from '../model/property-path.js';
import { type ResolvedType, classesIn, isKeyedType } from '../model/slot.js';
import { hasMembers } from './containers.js';
import { type Conversion, REQUIRED } from './conversion.js';
import { type OwnConverter, applyConverters } from './own-converters.js';
import { PathMatch } from './path-patterns.js';
import { type SentNode, childrenOf } from './sent-tree.js';

/** What `initBinder` can ask of one binding. */
export interface Restrictions {
  allowed: readonly string[];
  disallowed: readonly string[];
  required: readonly string[];
  readonly converters: OwnConverter[];
}

const DROPPED = Symbol('dropped');
const [MAX_SUPPRESSED, MAX_KEY] = [1000, 200];

const clipped = (step: Step): Step =>
  typeof step === 'number'
    ? step
    : isFieldStep(step)
      ? { ...step, wireName: step.wireName.slice(0, MAX_KEY) }
      : { key: step.key.slice(0, MAX_KEY) };

/** Takes out what is not allowed, and leaves the caller's copy of the data as it is. */
class Sieve {
  readonly suppressed: string[] = [];

  /** Names each value in what is held back. A list of plain values is one field to the client. */
  private suppress(node: SentNode, steps: readonly Step[]): typeof DROPPED {
    if (this.suppressed.length >= MAX_SUPPRESSED) return DROPPED;
    const inside = node.type && typeof node.sent === 'object' ? childrenOf(node) : undefined;
    const isOneField = !inside || inside.children.every(({ sent }) => inside.isList && typeof sent !== 'object');
    if (isOneField) this.suppressed.push(writePath(steps.map(clipped), 'wireName'));
    else for (const child of inside.children) this.suppress(child, [...steps, child.step]);
    return DROPPED;
  }

  /** `allowed` is absent where everything is. */
  sift(node: SentNode, steps: readonly Step[], allowed: PathMatch | undefined, disallowed: PathMatch): unknown {
    if (!allowed && !disallowed.isOpen) return node.sent;
    if (steps.length > 0 && (disallowed.matches || allowed?.isOpen === false)) return this.suppress(node, steps);
    const inside = childrenOf(node);
    // What a transform will make of text, such as an object from JSON, cannot be looked into.
    const isOpaque = node.isTransformed && typeof node.sent === 'string' && classesIn(node.type).length > 0;
    if (isOpaque) return this.suppress(node, steps);
    if (!inside?.children.length) return allowed && steps.length > 0 ? this.suppress(node, steps) : node.sent;
    const tag = node.type?.kind === 'oneOf' ? node.type.property : undefined;
    const values = inside.children.map((child) => {
      const further = wireKey(child.step) === tag ? undefined : allowed?.after(child.step);
      const barred = disallowed.after(child.step);
      return this.sift(
        child,
        [...steps, child.step],
        further?.matches ? undefined : further,
        child.mayBeList ? barred.after(0) : barred,
      );
    });
    if (values.every((value, index) => value === inside.children[index]!.sent) && !(allowed && tag)) return node.sent;
    const kept = inside.children
      .map(({ step }, index) => [wireKey(step), values[index]] as const)
      .filter(([, value]) => value !== DROPPED);
    if (steps.length > 0 && kept.every(([key]) => allowed && key === tag)) return DROPPED;
    if (!inside.isList) return Object.fromEntries(kept);
    // The others keep their indexes, and an object that has lost all of its fields is still validated.
    const gap = (index: number): unknown => (hasMembers(inside.children[index]!.sent) ? {} : null);
    return values
      .slice(0, Number(kept.at(-1)?.[0] ?? -1) + 1)
      .map((value, index) => (value === DROPPED ? gap(index) : value));
  }
}

const isMissing = (sent: unknown): boolean =>
  sent === undefined ||
  sent === null ||
  isBlank(sent) ||
  (Array.isArray(sent) && sent.every((item) => item === null || isBlank(item)));

const valueIn = (owner: unknown, step: Step): unknown =>
  Object(owner) === owner ? readProperty(owner as object, String(wireKey(step))) : undefined;

/** Reports each value at `steps` that is missing, and gives the data without the blanks among them. */
function requireAt(sent: unknown, steps: readonly Step[], done: readonly Step[], run: Conversion): unknown {
  const [step, ...rest] = steps;
  if (step === undefined) return isMissing(sent) ? run.refuse(sent, REQUIRED, done.toReversed()) : sent;
  const below = (one: Step): unknown => requireAt(valueIn(sent, one), rest, [...done, one], run);
  if (wireKey(step) === '*' && !isFieldStep(step)) {
    if (Array.isArray(sent)) return sent.map((_, index) => below(index));
    return hasMembers(sent) ? Object.fromEntries(Object.keys(sent).map((key) => [key, below({ key })])) : sent;
  }
  const kept = below(step);
  if (kept === valueIn(sent, step)) return sent;
  return Array.isArray(sent)
    ? Object.assign([...sent], { [wireKey(step)]: kept })
    : { ...(sent as object), [wireKey(step)]: kept };
}

function hasFields(type: ResolvedType | undefined): boolean {
  if (type?.kind === 'container') return isKeyedType(type) || hasFields(type.element.type);
  return type?.kind === 'scalar' ? type.name === 'Json' : type?.kind !== 'enum' && type?.kind !== 'custom';
}

/** Applies the restrictions to the data, in whichever spelling it came. Gives what is left, and what was held back. */
export function restrict(
  node: SentNode,
  prefix: string | undefined,
  restrictions: Restrictions,
  run: Conversion,
): [sent: unknown, suppressed: string[]] {
  const { allowed, disallowed, required, converters } = restrictions;
  checkDepth(node.sent, -1, run.settings.limits);
  const sieve = new Sieve();
  let { sent } = node;
  // A binder is set up for every argument of a route, and one such as a number or a list of files has no fields.
  if (hasFields(node.type)) {
    const start = (match: PathMatch): PathMatch => (prefix === undefined ? match : match.perhapsAfter(prefix));
    const only = start(PathMatch.of(allowed));
    // As in Spring, a disallowed field is refused in any letter case.
    sent = sieve.sift(
      node,
      [],
      allowed.length === 0 || only.matches ? undefined : only,
      start(PathMatch.of(disallowed, true)),
    );
    for (const path of required) sent = requireAt(sent, resolvePath(path, undefined, node.type), [], run);
  }
  return [converters.length > 0 ? applyConverters({ ...node, sent }, converters) : sent, sieve.suppressed];
}

import { isBlank } from '../core/values.js';
import { wireKey } from '../model/property-path.js';
import type { ResolvedType } from '../model/slot.js';
import { NumberLiteral } from '../types/number-text.js';
import { conflicts } from './conversion.js';
import { PathMatch } from './path-patterns.js';
import { convertOwn } from './scalars.js';
import { type SentNode, childrenOf } from './sent-tree.js';

/** A converter from `registerConverter`. */
export interface OwnConverter {
  readonly type: ResolvedType | undefined;
  readonly field: string | undefined;
  readonly convert: (sent: unknown) => unknown;
}

function sameType(a: ResolvedType, b: ResolvedType | undefined): boolean {
  if (a.kind !== b?.kind || a.name !== b.name) return false;
  if (a.kind === 'model') return a.type === (b as typeof a).type;
  if (a.kind === 'enum') return String(a.members) === String((b as typeof a).members);
  return a.kind !== 'container' || sameType(a.element.type!, (b as typeof a).element.type);
}

/** A converter gets text, and a number where JSON has no other way to send the type, such as the id of an object. */
function inputFor({ sent, type }: SentNode): string | number | undefined {
  const lone =
    type?.kind === 'container' && Array.isArray(sent) && sent.length === 1 && !conflicts.has(sent) ? sent[0] : sent;
  if (typeof lone === 'string') return isBlank(lone) && type?.name !== 'String' ? undefined : lone;
  const takesNumbers = type?.kind === 'model' || type?.kind === 'custom' || type?.name === 'Date';
  return typeof sent === 'number' && takesNumbers ? sent : undefined;
}

function convertBelow(
  node: SentNode,
  converters: readonly OwnConverter[],
  matches: readonly (PathMatch | undefined)[],
): unknown {
  const { sent, type } = node;
  if (!type || sent instanceof NumberLiteral) return sent;
  const input = inputFor(node);
  // One for a list's field converts each element.
  const fitting = converters.filter(
    (own, index) =>
      input !== undefined &&
      (own.type ? sameType(own.type, type) : type.kind !== 'container') &&
      matches[index]?.matches !== false,
  );
  const own = fitting.findLast(({ field }) => field !== undefined) ?? fitting.at(-1);
  if (own) return convertOwn(own.convert, input, type.name);
  const holdsOthers = type.kind === 'container' || type.kind === 'model' || type.kind === 'oneOf';
  const inside = holdsOthers && !node.isTransformed && !conflicts.has(sent as object) ? childrenOf(node) : undefined;
  if (!inside) return sent;
  const pairs = inside.children.map((child) => {
    const key = wireKey(child.step);
    const isTag = type.kind === 'oneOf' && key === type.property;
    return [
      key,
      isTag
        ? child.sent
        : convertBelow(
            child,
            converters,
            matches.map((match) => match?.after(child.step)),
          ),
    ];
  });
  return inside.isList ? pairs.map(([, value]) => value) : Object.fromEntries(pairs);
}

/** A copy of the data in which each value that has a converter is already converted. One for a field wins over one for a type. */
export const applyConverters = (node: SentNode, converters: readonly OwnConverter[]): unknown =>
  convertBelow(
    node,
    converters,
    converters.map(({ field }) => (field === undefined ? undefined : PathMatch.of([field]))),
  );

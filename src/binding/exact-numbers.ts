import { modelsIn } from '../model/model.js';
import { wireKey } from '../model/property-path.js';
import type { ResolvedType } from '../model/slot.js';
import { NumberLiteral } from '../types/number-text.js';
import { type SentNode, childrenOf } from './sent-tree.js';

const isExact = (type: ResolvedType | undefined): boolean =>
  type?.kind === 'container'
    ? isExact(type.element.type)
    : type?.kind === 'scalar' && (type.name === 'Decimal' || type.name === 'BigInt');

/** Whether a `Decimal` or a `BigInt` is anywhere in a type. */
export const hasExactNumbers = (type: ResolvedType | undefined): boolean =>
  isExact(type) || modelsIn(type).some(({ fields }) => fields.some((field) => isExact(field.type)));

/** Puts quotes around the numbers of valid JSON. */
function quoteNumbers(json: string): string {
  let isInString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : `"${token}"`;
  });
}

function restore(node: SentNode, written: unknown): unknown {
  const { sent, type } = node;
  if (node.isTransformed) return sent;
  if (typeof sent === 'number') return isExact(type) ? new NumberLiteral(written as string) : sent;
  const isTyped = type && type.kind !== 'schema' && type.kind !== 'custom' && type.name !== 'Json';
  const inside = isTyped && typeof sent === 'object' ? childrenOf(node) : undefined;
  if (!inside) return sent;
  const pairs = inside.children.map((child) => {
    const key = wireKey(child.step);
    return [key, restore(child, (written as Record<string, unknown>)[key])];
  });
  return inside.isList ? pairs.map(([, value]) => value) : Object.fromEntries(pairs);
}

/**
 * A copy of parsed JSON in which the numbers meant for a `Decimal` or a `BigInt` are as they were written. Node 20's
 * `JSON.parse` does not show a number's text, so the JSON is parsed a second time with its numbers quoted.
 */
export const withExactNumbers = (sent: unknown, json: string, type: ResolvedType | undefined): unknown =>
  restore({ sent, type, options: {} }, JSON.parse(quoteNumbers(json)));

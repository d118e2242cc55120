import { readProperty } from '../core/values.js';
import type { FieldOptions } from '../model/field.js';
import { modelOf } from '../model/model.js';
import { type Step, namedStep } from '../model/property-path.js';
import { type ResolvedType, isListType } from '../model/slot.js';
import { elementsOf, hasMembers, splitsOnCommas } from './containers.js';
import { boundFields, choiceOf } from './converters.js';

/** A value in the data that was sent, with the type that it will be bound to. */
export interface SentNode {
  readonly sent: unknown;
  readonly type: ResolvedType | undefined;
  readonly options: FieldOptions;
  /** Whether a `@Transform` will get it as it is. */
  readonly isTransformed?: boolean;
}

export interface SentChild extends SentNode {
  readonly step: Step;
  /** Whether its field takes one value as well as a list. */
  readonly mayBeList?: boolean | undefined;
}

function memberNodes(sent: Record<string, unknown>, { type, options }: SentNode): SentChild[] {
  if (type?.kind === 'container') {
    return Object.entries(sent).map(([key, member]) => ({
      step: { key },
      sent: member,
      type: type.element.type,
      options,
    }));
  }
  const variant =
    type?.kind === 'oneOf' ? type.variants.get(choiceOf(type, readProperty(sent, type.property))!) : undefined;
  const chosen = type?.kind === 'model' ? type.type : variant;
  const fields = chosen ? boundFields(modelOf(chosen)) : [];
  return Object.entries(sent).map(([key, member]) => {
    const field = fields.find(({ wireName }) => wireName === key);
    const isTransformed = Boolean(field?.transformer?.transform && field.transformsFirst);
    return {
      step: field ?? namedStep(key),
      sent: member,
      type: field?.type,
      options: field?.options ?? {},
      isTransformed,
      mayBeList: field?.mayBeList,
    };
  });
}

/** The values directly inside a node and whether they make a list, or `undefined` for a leaf. */
export function childrenOf(node: SentNode): { readonly isList: boolean; readonly children: SentChild[] } | undefined {
  const { sent, type, options } = node;
  if (sent === undefined || sent === null) return undefined;
  if (hasMembers(sent)) return { isList: false, children: memberNodes(sent, node) };
  const wantsList = isListType(type) && !node.isTransformed;
  const element = type?.kind === 'container' ? type.element.type : type;
  const elements = wantsList
    ? elementsOf(sent, splitsOnCommas(element, options))
    : Array.isArray(sent)
      ? sent
      : undefined;
  return (
    elements && { isList: true, children: elements.map((item, step) => ({ step, sent: item, type: element, options })) }
  );
}

import { withLocation } from '../core/declaration-error.js';
import { ListOf, MapOf, SetOf } from '../types/containers.js';
import { Json } from '../types/json.js';
import { type TypeLike, TypeToken } from '../types/type.js';
import type { ConstraintDeclaration } from './constraint.js';
import type { FieldDeclaration } from './field.js';
import type { StoredType, TransformerProperty } from '../interop/class-transformer/transformer.js';
import { resolveType } from '../model/resolve-type.js';
import { type ResolvedType, ruleTypeName } from '../model/resolved-type.js';
import { distinctRules, impliedType } from '../model/rule.js';
import type { Layer, Slot } from '../model/slot.js';
import { ofKind } from './store.js';

/** What another library's decorators tell of a field. */
export interface ForeignField {
  readonly type: TypeLike | undefined;
  readonly isList: boolean;
  /** Whether that library goes on into the field's value by itself. */
  readonly isNested: boolean;
  /** Whether that library lets it be absent or `null`, so that `RequiredByDefault` does too. */
  readonly mayLackValue: boolean;
  /** The type that stands for the one that `@Type` names. */
  typeFor(stated: TypeLike): TypeLike;
}

/** Everything that can tell a field's type. */
export interface TypeEvidence {
  readonly where: string;
  readonly layers: readonly Layer[];
  readonly transformer: TransformerProperty | undefined;
  readonly foreign: ForeignField | undefined;
  /** From `emitDecoratorMetadata`. */
  readonly emitted: unknown;
  readonly initialValue: () => unknown;
}

/** A field's type, and how class-transformer's decorators bear on it. */
export interface FieldType {
  readonly type: ResolvedType | undefined;
  /** `@Type` names the element, and nothing tells whether there is one or a list. */
  readonly mayBeList?: boolean;
  /** A `@Type` that chooses by the data. */
  readonly chooseType?: StoredType['typeFunction'];
  /** A `@Transform` without `@Type` comes before the conversion. */
  readonly transformsFirst?: boolean;
}

const containers = new Map<unknown, (element: TypeLike) => TypeLike>([
  [Array, ListOf],
  [Set, SetOf],
  [Map, MapOf],
]);

/** Whether an emitted type says what a value is, as `Object` and `Array` do not. */
export const isTelling = (type: unknown): type is TypeLike =>
  typeof type === 'function' && type !== Object && type !== Function && type !== Promise && !containers.has(type);

function storedElement({ typeFunction, options, reflectedType }: StoredType, where: string): TypeLike {
  const { discriminator, keepDiscriminatorProperty: keepsProperty = false } = options ?? {};
  if (discriminator) {
    const variants = Object.fromEntries(discriminator.subTypes.map(({ name, value }) => [name, value]));
    return new TypeToken({ kind: 'oneOf', property: discriminator.property, variants, keepsProperty });
  }
  const type = typeFunction ? withLocation(where, typeFunction) : reflectedType;
  // resolveType explains a class that is undefined, as it is when two files import each other.
  if (typeFunction && type === undefined) return () => type as never;
  return isTelling(type) ? type : Json;
}

/** With no container in sight, the rules may show whether `@Type` names one value or the elements of a list. */
function oneOrList(element: TypeLike, { where, layers, foreign }: TypeEvidence): FieldType {
  const one = resolveType(element, where);
  const rules = ofKind<ConstraintDeclaration>(
    layers.flatMap((layer) => layer.declarations),
    'constraint',
  );
  const rulesFit = (name = 'List'): boolean => rules.every(({ constraint }) => constraint.fits?.includes(name) ?? true);
  if (!rulesFit('List') || foreign?.type) return { type: one };
  return rulesFit(ruleTypeName(one)) ? { type: one, mayBeList: true } : { type: resolveType(ListOf(element), where) };
}

function fromStoredType(stored: StoredType, evidence: TypeEvidence): FieldType {
  const { where, foreign } = evidence;
  if (stored.typeFunction?.length && !stored.options?.discriminator) {
    return { type: resolveType(Json, where), chooseType: stored.typeFunction };
  }
  const stated = storedElement(stored, where);
  const element = foreign?.typeFor(stated) ?? stated;
  const emitted = stored.reflectedType === Object ? undefined : stored.reflectedType;
  const shape = emitted ?? evidence.initialValue()?.constructor ?? (foreign?.isList ? Array : undefined);
  if (!shape) return oneOrList(element, evidence);
  return { type: resolveType(containers.get(shape)?.(element) ?? element, where) };
}

function looseType({ where, layers, transformer, foreign, emitted, initialValue }: TypeEvidence): unknown {
  const declarations = layers.flatMap((layer) => layer.declarations);
  const implied = impliedType(declarations, where);
  if (implied) return implied;
  // The other library finds nested rules by the class, so an object that stayed plain would pass unchecked.
  if (foreign?.isNested && !transformer?.transform) return isTelling(emitted) ? emitted : undefined;
  if (foreign?.isList) return (containers.get(emitted) ?? ListOf)(foreign.type ?? Json);
  if (foreign?.type) return foreign.type;
  // What a transform returns is the field's value, whatever was sent.
  if (transformer?.transform) return Json;
  if (isTelling(emitted)) return emitted;
  if (!transformer && !foreign) return undefined;
  const initial = initialValue()?.constructor;
  if (isTelling(initial)) return initial;
  // A field that only another library declares is taken as that library takes it: as it was sent.
  return foreign || declarations.length === 0 ? Json : undefined;
}

/** A subclass that restates a container keeps its parent's rules for the elements and keys. */
function withInheritedRules(parent: ResolvedType, child: ResolvedType): ResolvedType {
  if (parent.kind !== 'container' || child.kind !== 'container') return child;
  const merge = (inherited: Slot, own: Slot): Slot => ({
    ...(own.marker
      ? own
      : { ...own, marker: inherited.marker, markers: inherited.markers, conversions: inherited.conversions }),
    type: withInheritedRules(inherited.type!, own.type!),
    rules: distinctRules([...inherited.rules, ...own.rules]),
  });
  return { ...child, element: merge(parent.element, child.element), key: merge(parent.key, child.key) };
}

/** The type is from `@Field`, else `@Type`, else a rule that fits one type only, else emitted metadata. */
export function fieldType(evidence: TypeEvidence): FieldType {
  const { where, layers, transformer } = evidence;
  const transformsFirst = !transformer?.type;
  const written = layers.flatMap(({ declarations, level }) =>
    ofKind<FieldDeclaration>(declarations, 'field')
      .slice(0, 1)
      .map((field) => resolveType(field.type, where, level)),
  );
  if (written.length > 0) return { type: written.reduce(withInheritedRules), transformsFirst };
  if (transformer?.type) return fromStoredType(transformer.type, evidence);
  const type = looseType(evidence);
  return { type: type === undefined ? undefined : resolveType(type, where), transformsFirst };
}

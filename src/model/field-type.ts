import type { ConstraintDeclaration } from '../declarations/constraint.js';
import type { FieldDeclaration } from '../declarations/field.js';
import { type Layer, inLayers } from '../declarations/layers.js';
import { statedType } from '../interop/class-transformer/stated-type.js';
import type { StoredType, TransformerProperty } from '../interop/class-transformer/transformer.js';
import { ListOf, MapOf, SetOf } from '../types/containers.js';
import { Json } from '../types/json.js';
import type { TypeLike } from '../types/type.js';
import { type ResolvedType, type Slot, ruleTypeName } from './resolved-type.js';
import { distinctRules, impliedType } from './rule.js';
import { resolveType } from './slot.js';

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
  readonly property: string;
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
  readonly mayBeList?: boolean | undefined;
  /** For a `@Type` that chooses by the data: the type, given the object that was sent and the instance being made. */
  readonly typeFor?: ((source: object, made: object) => TypeLike) | undefined;
}

const containers = new Map<unknown, (element: TypeLike) => TypeLike>([
  [Array, ListOf],
  [Set, SetOf],
  [Map, MapOf],
]);

/** Whether an emitted type says what a value is, as `Object` and `Array` do not. */
export const isConcreteType = (type: unknown): type is TypeLike =>
  typeof type === 'function' && type !== Object && type !== Function && type !== Promise && !containers.has(type);

/** With no container in sight, the rules may show whether `@Type` names one value or the elements of a list. */
function oneOrList(element: TypeLike, { where, layers, foreign }: TypeEvidence): FieldType {
  const one = resolveType(element, where);
  const rules = inLayers<ConstraintDeclaration>(layers, 'constraint');
  const rulesFit = (name = 'List'): boolean => rules.every(({ constraint }) => constraint.fits?.includes(name) ?? true);
  if (!rulesFit('List') || foreign?.type) return { type: one };
  return rulesFit(ruleTypeName(one)) ? { type: one, mayBeList: true } : { type: resolveType(ListOf(element), where) };
}

function fromStoredType(stored: StoredType, evidence: TypeEvidence): FieldType {
  const { where, property, foreign } = evidence;
  const said = statedType(stored, property, where);
  const { choose } = said;
  if (choose) {
    function typeFor(source: object, made: object): TypeLike {
      const chosen = choose!(source, made);
      return typeof chosen === 'function' && chosen !== Object ? (chosen as TypeLike) : Json;
    }
    return { type: resolveType(Json, where), typeFor };
  }
  const named = 'named' in said ? said.named : stored.reflectedType;
  // This throws, and explains a class that is undefined, as it is when two files import each other.
  if ('named' in said && named === undefined) resolveType(named, where);
  const stated = said.oneOf ?? (isConcreteType(named) ? named : Json);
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
  if (foreign?.isNested && !transformer?.transform) return isConcreteType(emitted) ? emitted : undefined;
  if (foreign?.isList) return (containers.get(emitted) ?? ListOf)(foreign.type ?? Json);
  if (foreign?.type) return foreign.type;
  // What a transform returns is the field's value, whatever was sent.
  if (transformer?.transform) return Json;
  if (isConcreteType(emitted)) return emitted;
  if (!transformer && !foreign) return undefined;
  const initial = initialValue()?.constructor;
  if (isConcreteType(initial)) return initial;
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
  let written: ResolvedType | undefined;
  for (const { declarations, level } of layers) {
    const field = declarations.find(({ kind }) => kind === 'field') as FieldDeclaration | undefined;
    if (!field) continue;
    const own = resolveType(field.type, where, level);
    written = written ? withInheritedRules(written, own) : own;
  }
  if (written) return { type: written };
  if (transformer?.type) return fromStoredType(transformer.type, evidence);
  const type = looseType(evidence);
  return { type: type === undefined ? undefined : resolveType(type, where) };
}

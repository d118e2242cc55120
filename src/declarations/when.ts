import { DeclarationError } from '../core/declaration-error.js';
import type { ElementAnnotation } from '../types/type.js';
import {
  type Annotation,
  type CompoundDeclaration,
  annotation,
  declarationsOf,
  findDeclaration,
} from './annotation.js';
import type { Condition } from './constraint.js';
import type { Declaration } from './store.js';

type Checked<R> = R extends ElementAnnotation<infer T> ? T : never;

/** The values that every one of some rules can check. */
export type AllChecked<Rules> = Rules extends readonly [infer First, ...infer Rest]
  ? Checked<First> & AllChecked<Rest>
  : unknown;

function under(outer: Condition, declaration: Declaration & { readonly condition?: Condition }): Declaration {
  if (!['constraint', 'marker', 'convertGroup'].includes(declaration.kind)) {
    throw new DeclarationError('When takes rules and Valid. Put Field, Optional and Nullable beside it.');
  }
  const inner = declaration.condition;
  const condition: Condition = inner ? (bean) => outer(bean) && inner(bean) : outer;
  return { ...declaration, condition } as Declaration;
}

/** Applies rules, and `Valid`, only if the condition holds for the object that has the field. */
export function When<
  Bean = Record<string, unknown>,
  Rules extends readonly ElementAnnotation<never>[] = ElementAnnotation<unknown>[],
>(condition: (bean: Bean) => unknown, ...rules: Rules): Annotation<AllChecked<Rules>> {
  if (typeof condition !== 'function' || findDeclaration(condition) || rules.length === 0) {
    throw new DeclarationError('When takes a condition, then rules: When((order) => order.ships, NotNull()).');
  }
  const declarations = declarationsOf('When', rules).map((one) => under(condition, one));
  return annotation<Annotation<AllChecked<Rules>>, CompoundDeclaration>({ kind: 'compound', declarations });
}

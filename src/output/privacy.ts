import { classOf, isPlainObject, readProperty } from '../core/values.js';
import { type OneOfType, type ResolvedType, classesIn, isSameType } from '../model/resolved-type.js';
import type { Class } from '../types/type.js';
import { type WrittenClass, fieldAt, storedClass, storedModel, writtenClass } from './written-class.js';

/** The types that a value's owners declare for its place. An entity and its response class may each declare one. */
export type DeclaredTypes = readonly ResolvedType[];

/** For a place that nothing is declared for. */
export const NO_TYPES: DeclaredTypes = [];

/** Adds a type, if it has classes in it, since nothing else hides anything. */
export function withType(types: DeclaredTypes, type: ResolvedType | undefined): DeclaredTypes {
  if (!type || type.kind === 'value' || types.some((known) => isSameType(known, type))) return types;
  return [...types, type];
}

/** What a value gives as the discriminator of a `OneOf`, whose classes may have it under another property. */
function discriminatorOf(value: object, { property, variants }: OneOfType): unknown {
  const own = readProperty(value, property);
  if (own !== undefined) return own;
  const fields = [...variants.values()].flatMap((variant) => [...writtenClass(variant).fields.values()]);
  const renamed = fields.find(({ name }) => name === property);
  return renamed && readProperty(value, renamed.property);
}

/** The choice of a `OneOf` that a value is: by its class if it is an instance of one, and else by its discriminator. */
export function choiceFor(value: object, type: OneOfType): string | undefined {
  const named = type.choiceOf(discriminatorOf(value, type));
  let nearest: [string, Class] | undefined;
  for (const [choice, variant] of type.variants) {
    if (!(value instanceof variant)) continue;
    const isNearer = !nearest || variant.prototype instanceof nearest[1];
    if (isNearer || (variant === nearest![1] && choice === named)) nearest = [choice, variant];
  }
  return nearest ? nearest[0] : named;
}

function classesFor(value: object, type: ResolvedType): Class[] {
  if (type.kind === 'container') return type.container.isKeyed ? [] : classesFor(value, type.element.type!);
  const choice = type.kind === 'oneOf' ? choiceFor(value, type) : undefined;
  return choice === undefined ? classesIn(type) : [(type as OneOfType).variants.get(choice)!];
}

/** What is hidden in one object, by its own class and by every type that is declared for its place. */
export class Privacy {
  private readonly classes: WrittenClass[] = [];
  private entryTypes = NO_TYPES;

  constructor(
    private readonly value: object,
    declared: DeclaredTypes,
  ) {
    if (!isPlainObject(value)) this.classes.push(writtenClass(classOf(value)));
    for (const type of declared) {
      for (const one of classesFor(value, type).map(writtenClass)) {
        if (!this.classes.includes(one)) this.classes.push(one);
      }
      if (type.kind === 'container') this.entryTypes = withType(this.entryTypes, type.element.type);
    }
  }

  hides(key: string): boolean {
    return this.classes.some((one) => one.hides(key));
  }

  /** The types that are declared for the value under a key. */
  typesAt(key: string): DeclaredTypes {
    let types = this.entryTypes;
    for (const one of this.classes) {
      const field = fieldAt(one, key);
      if (field) types = withType(withType(types, field.type), storedModel(storedClass(field, this.value)));
    }
    return types;
  }
}

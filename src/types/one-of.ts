import { refuseUnknownOptions } from '../core/declaration-error.js';
import { type Class, type Infer, type Type, TypeToken } from './type.js';

/** An instance of the class that the value of `property` names. `default` is the choice when that is not sent. */
export function OneOf<V extends Readonly<Record<string, Class | (() => Class)>>>(
  property: string,
  variants: V,
  options: { readonly default?: keyof V & string } = {},
): Type<Infer<V[keyof V]>> {
  refuseUnknownOptions('OneOf', options, ['default']);
  return new TypeToken({ kind: 'oneOf', property, variants, keepsProperty: true, defaultChoice: options.default });
}

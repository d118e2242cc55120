import { annotation } from '../../declarations/annotation.js';
import type { ResolverDefinition } from './definition.js';
import type { ResolverDeclaration, ResultResolver } from './resolver.js';

const resolver: ResolverDefinition = { name: 'BindingResultOf', ignoresName: true };

/** Hands the errors of the argument `key` to the handler, in place of a 400. With no key, those of the one before. */
export const BindingResultOf = <const Key extends string>(key?: Key): ResultResolver<Key> =>
  annotation<ResultResolver<Key>, ResolverDeclaration>({
    kind: 'resolver',
    resolver,
    typed: undefined,
    options: {},
    resultOf: { key },
  });

import { ignoreRejection } from '../../core/promises.js';
import { definitionOf, isBuiltInType, leafType } from '../../model/resolved-type.js';
import { engineOf } from '../../validation/validator.js';
import type { Argument } from '../../web/resolvers/argument.js';
import type { OperationBuilder, ParameterPlace } from '../../web/resolvers/definition.js';
import type { Route } from '../../web/route.js';
import { withAliasesNamed } from '../../json-schema/class-schema.js';
import { asJson, spelled } from '../../json-schema/defaults.js';
import type { Member } from '../../json-schema/keywords.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';
import { type Use, placeOf, requestUse } from '../../json-schema/use.js';

/** Where a resolver has said that an argument is sent. */
export type Placement = { readonly argument: Argument } & (
  | { readonly kind: 'parameter'; readonly place: ParameterPlace }
  | { readonly kind: 'model' | 'part' }
  | { readonly kind: 'body'; readonly mediaTypes: readonly string[] }
);

/** Asks the resolver of each argument where it is sent. */
export function placementsOf(binds: readonly Route[]): Placement[] {
  const placements: Placement[] = [];
  const builder: OperationBuilder = {
    parameter: (place, argument) => void placements.push({ kind: 'parameter', place, argument }),
    model: (argument) => void placements.push({ kind: 'model', argument }),
    part: (argument) => void placements.push({ kind: 'part', argument }),
    body: (argument, mediaTypes) => void placements.push({ kind: 'body', mediaTypes, argument }),
  };
  for (const argument of binds.flatMap((bind) => bind.arguments)) argument.resolver.describe?.(builder, argument);
  return placements;
}

/** A default is given as it would be sent. For a built-in type, `'no'` is shown as the `false` that it stands for. */
function defaultOf({ plan, type }: Argument, use: Use): unknown {
  const { fallback } = plan.options;
  if (!isBuiltInType(leafType(type))) return asJson(fallback);
  const { timeZone = engineOf(plan.settings.validator).timeZone } = plan.settings;
  return spelled(plan.bindData(undefined).target, type, plan.slot.options, {
    ...placeOf(use),
    timeZone,
  });
}

/** The schema of an argument, and whether it has to be sent. `how` is what its place adds to its use. */
export function memberFor(argument: Argument, writer: SchemaWriter, how: Partial<Use>): Member {
  const { slot, options } = argument.plan;
  const use = { ...requestUse(argument.plan), isPatch: argument.options.target !== undefined, ...how };
  const schema = writer.root(slot, use);
  const member =
    options.fallback === undefined
      ? { schema, isRequired: options.required === true && !fillsItself(argument) }
      : {
          schema: { ...schema, default: slot.options.writeOnly ? undefined : defaultOf(argument, use) },
          isRequired: false,
        };
  return withAliasesNamed(member, slot.options.aliases);
}

/** Whether a type has a value of its own for an argument that is not sent, as a schema with a default has. */
function fillsItself({ type }: Argument): boolean {
  const outcome = definitionOf(type)?.whenAbsent?.(undefined);
  if (outcome instanceof Promise) ignoreRejection(outcome);
  return outcome !== undefined && !(outcome instanceof Promise);
}

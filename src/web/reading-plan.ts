import { withDefaultLimits } from '../core/limits.js';
import { type ResolvedType, isUploadType, leafType, ruleTypeName } from '../model/resolved-type.js';
import type { Wanted as ExpectedPart } from './bodies/multipart/wanted-uploads.js';
import type { ReadingPlan } from './node-request.js';
import type { Argument } from './resolvers/argument.js';
import { takesBytes } from './resolvers/request-body.js';
import type { BindOptions } from './route-options.js';

const isOpenType = (type: ResolvedType | undefined): boolean =>
  !type || (leafType(type).kind === 'value' && ruleTypeName(leafType(type)) === undefined);

function expectedFor(types: readonly (ResolvedType | undefined)[]): ExpectedPart {
  if (types.some(isUploadType)) return 'file';
  if (types.some(isOpenType)) return 'any';
  return types.length > 0 ? 'text' : undefined;
}

/** Plans how a route reads a request. It is read once for all arguments, so each one's limits apply to that. */
export function planReading(args: readonly Argument[], { limits, uploads }: BindOptions): ReadingPlan {
  return {
    limits: withDefaultLimits(Object.assign({}, limits, ...args.map(({ options }) => options.limits))),
    uploads,
    takes: (path) => expectedFor(args.flatMap((argument) => argument.resolver.typesInForm?.(argument, path) ?? [])),
    claimed: new Set(args.flatMap((argument) => [...(argument.resolver.claims?.(argument) ?? [])])),
    takesBytes: args.some(takesBytes),
  };
}

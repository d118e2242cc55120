import { type FormEntry, formEntry, isUnder } from '../../binding/forms/form-entry.js';
import { typesAtKey } from '../../binding/forms/form-fields.js';
import { formInput } from '../../binding/forms/form-shaper.js';
import type { Input } from '../../binding/input.js';
import { DeclarationError } from '../../core/declaration-error.js';
import type { MaybePromise } from '../../core/promises.js';
import { isListType, isObjectType, takesAnyShape } from '../../model/resolved-type.js';
import type { WebRequest } from '../web-request.js';
import type { Argument } from './argument.js';
import { resolverFactory } from './definition.js';
import { withJsonFilesRead } from './json-parts.js';
import { locateParameter } from './named-value.js';
import { listEntries, pathEntries } from './path-variable.js';
import type { ResolverFactory, TargetOptions } from './resolver.js';

/** The parameters that no other argument takes, with the path variables in place of those that have their names. */
function ownEntries(parameters: readonly FormEntry[], request: WebRequest, argument: Argument): readonly FormEntry[] {
  const names = argument.fieldNames;
  const { claimed, exchange } = request;
  const isOwn = (name: string): boolean => names?.has(name) ?? !claimed.has(name);
  const isFree = ({ path }: FormEntry): boolean => isOwn(path[0]!) || !claimed.has(path[0]!);
  const free = claimed.size === (names?.size ?? 0) ? parameters : parameters.filter(isFree);
  const variables = Object.keys(exchange.pathVariables);
  if (!variables.some(isOwn)) return free;
  const fromPath = variables
    .filter(isOwn)
    .flatMap((name) => (typesAtKey(argument.type, [name]).some(isListType) ? listEntries : pathEntries)(request, name));
  return [...free.filter((entry) => !fromPath.some(({ path }) => isUnder(entry, path))), ...fromPath];
}

function inputFrom(
  parameters: readonly FormEntry[],
  request: WebRequest,
  argument: Argument,
  stored: object | undefined,
): MaybePromise<Input> {
  const entries = withJsonFilesRead(ownEntries(parameters, request, argument), request, argument);
  return entries instanceof Promise
    ? entries.then((read) => formInput(read, argument.plan, stored))
    : formInput(entries, argument.plan, stored);
}

/** An object made from the query, a form or multipart body, and the path variables, which win. */
export const ModelAttribute = resolverFactory<ResolverFactory<TargetOptions>>({
  name: 'ModelAttribute',
  options: ['target'],
  ignoresName: true,
  isWhole: () => true,
  verify(type, _options, where) {
    if (isObjectType(type) || takesAnyShape(type)) return;
    throw new DeclarationError(`${where}: ModelAttribute binds a class, not a ${type.name}. Use RequestParam.`);
  },
  read(request, argument, stored) {
    const parameters = request.parameters();
    return parameters instanceof Promise
      ? parameters.then((sent) => inputFrom(sent, request, argument, stored))
      : inputFrom(parameters, request, argument, stored);
  },
  claims: ({ fieldNames }) => fieldNames ?? [],
  typesInForm: ({ type }, path) => typesAtKey(type, path),
  locate(request, _argument, error) {
    const first = error.field === undefined ? undefined : formEntry(String(error.keys[0]), '').path[0]!;
    return first !== undefined && pathEntries(request, first).length > 0
      ? { in: 'path' }
      : locateParameter(request, first);
  },
  describe: (operation, argument) => operation.model(argument),
});

import type { FormEntry } from '../../binding/forms/form-entry.js';
import type { Input } from '../../binding/input.js';
import type { MaybePromise } from '../../core/promises.js';
import { isUploadType } from '../../model/resolved-type.js';
import type { WebRequest } from '../web-request.js';
import type { Argument } from './argument.js';
import { resolverFactory } from './definition.js';
import { withJsonFilesRead } from './json-parts.js';
import {
  NOTHING,
  claimsOwnName,
  entriesFor,
  locateParameter,
  namedInput,
  textInput,
  typesUnderName,
} from './named-value.js';

/** The input for a parameter that takes one text, if it was left out or sent once under its bare name. Most are. */
function plainInput(parameters: readonly FormEntry[], argument: Argument): Input | undefined {
  let only: unknown;
  for (let index = 0; index < parameters.length; index++) {
    const { path, value, isListed } = parameters[index]!;
    if (path[0] !== argument.name) continue;
    if (only !== undefined || path.length > 1 || isListed) return undefined;
    only = value;
  }
  return only === undefined ? NOTHING : textInput(only, argument);
}

function inputFrom(parameters: readonly FormEntry[], request: WebRequest, argument: Argument): MaybePromise<Input> {
  const plain = argument.takesOneText && plainInput(parameters, argument);
  if (plain) return plain;
  const entries = withJsonFilesRead(entriesFor(parameters, argument), request, argument);
  const depth = argument.path.length;
  return entries instanceof Promise
    ? entries.then((read) => namedInput(read, depth, argument))
    : namedInput(entries, depth, argument);
}

/** One parameter of the query or of a form body. */
export const RequestParam = resolverFactory({
  name: 'RequestParam',
  read(request, argument) {
    const parameters = request.parameters();
    return parameters instanceof Promise
      ? parameters.then((sent) => inputFrom(sent, request, argument))
      : inputFrom(parameters, request, argument);
  },
  claims: claimsOwnName,
  typesInForm: typesUnderName,
  locate: (request, { path }) => locateParameter(request, path[0]),
  describe: (operation, argument) =>
    isUploadType(argument.type) ? operation.part(argument) : operation.parameter('query', argument),
});

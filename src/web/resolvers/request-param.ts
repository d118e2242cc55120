import type { FormEntry } from '../../binding/forms/form-entry.js';
import { Input } from '../../binding/input.js';
import type { MaybePromise } from '../../core/promises.js';
import { isBlank } from '../../core/values.js';
import { isUploadType } from '../../model/resolved-type.js';
import type { WebRequest } from '../web-request.js';
import type { Argument } from './argument.js';
import { resolverFactory } from './definition.js';
import { withJsonFilesRead } from './json-parts.js';
import { claimsOwnName, entriesFor, locateParameter, namedInput, typesUnderName } from './named-value.js';

/** The text of a parameter that was sent once, as a name and a value with no comma in it. Most are. */
function onlyText(parameters: readonly FormEntry[], name: string): string | undefined {
  let text: string | undefined;
  for (let index = 0; index < parameters.length; index++) {
    const { path, value, pieces, isListed } = parameters[index]!;
    if (path[0] !== name) continue;
    if (text !== undefined || path.length > 1 || isListed || pieces || typeof value !== 'string') return undefined;
    text = value;
  }
  return text;
}

function inputFrom(parameters: readonly FormEntry[], request: WebRequest, argument: Argument): MaybePromise<Input> {
  const text = argument.takesOneText ? onlyText(parameters, argument.name) : undefined;
  if (text !== undefined && !isBlank(text)) return Input.ofForm(text);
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

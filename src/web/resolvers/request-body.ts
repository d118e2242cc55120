import { takesFiles, typesAtKey } from '../../binding/forms/form-fields.js';
import { formInput } from '../../binding/forms/form-shaper.js';
import { Input } from '../../binding/input.js';
import { DeclarationError } from '../../core/declaration-error.js';
import { type MaybePromise, andThen } from '../../core/promises.js';
import { HttpMessageNotReadableError } from '../../core/request-errors.js';
import {
  definitionOf,
  isListType,
  isObjectType,
  isTextType,
  isUploadType,
  takesAnyShape,
  takesList,
} from '../../model/resolved-type.js';
import { essenceOf, isInRange } from '../bodies/media-types.js';
import type { WebRequest } from '../web-request.js';
import type { Argument } from './argument.js';
import { resolverFactory } from './definition.js';
import { jsonInput, withJsonFilesRead } from './json-parts.js';
import type { BodyOptions, ResolverFactory } from './resolver.js';

const MEDIA_RANGE = /^(?:\*|[\w*.+-]+\/[\w*.+-]+)$/;

const takesFile = ({ type, options }: Argument): boolean =>
  (options.consumes ? takesFiles(type) : isUploadType(type)) && !takesList(type);

/** Whether an argument is the bytes of the body, as a `Buffer` or as a `File`. */
export const takesBytes = (argument: Argument): boolean =>
  definitionOf(argument.type)?.isBytes === true || (argument.resolver.read === read && takesFile(argument));

function whole(content: unknown, { plan }: Argument): Input {
  if (content !== undefined || !plan.options.required || plan.options.fallback !== undefined) return Input.of(content);
  throw new HttpMessageNotReadableError('The body is required, but it is missing.');
}

function formInputOf(request: WebRequest, argument: Argument, stored: object | undefined): MaybePromise<Input> {
  const { plan, type } = argument;
  if (!isObjectType(type) && !isListType(type) && !takesAnyShape(type)) throw request.unsupported('application/json');
  if (!request.hasBody && !plan.options.required) return Input.of(undefined);
  const entries = andThen(request.form(), (sent) => withJsonFilesRead(sent, request, argument));
  return andThen(entries, (read) => formInput(read, plan, stored));
}

function jsonInputOf(request: WebRequest, argument: Argument): MaybePromise<Input> {
  const json = request.json(isTextType(argument.type));
  return json instanceof Promise
    ? json.then((read) => jsonInput(read, argument, 'The body'))
    : jsonInput(json, argument, 'The body');
}

const isSent = ({ hasBody, mediaType, exchange }: WebRequest): boolean =>
  hasBody || (mediaType !== '' && /^P(?:OST|UT|ATCH)$/.test(exchange.message.method!));

/** An HTTP/2 client may end a request with an empty frame, so there only reading shows that it has no body. */
function refuseUnlessEmpty(request: WebRequest, argument: Argument, accepted: string): MaybePromise<Input> {
  const { message, headers } = request.exchange;
  const mayBeEmpty = message.httpVersionMajor > 1 && request.mediaType === '' && !headers['content-length'];
  if (!mayBeEmpty) throw request.unsupported(accepted);
  return andThen(request.bytes(), (bytes) => {
    if (bytes) throw request.unsupported(accepted);
    return whole(undefined, argument);
  });
}

function read(request: WebRequest, argument: Argument, stored?: object): MaybePromise<Input> {
  const { consumes } = argument.options;
  if (consumes && isSent(request) && !consumes.some((range) => isInRange(request.mediaType, range))) {
    return refuseUnlessEmpty(request, argument, consumes.join(' or '));
  }
  if (takesFile(argument)) {
    // JSON or a form is more likely a client's mistake than the file, so it counts only if `consumes` lists it.
    const isFile = consumes ? request.bodyFormat !== 'multipart' : request.bodyFormat === 'other';
    if (!isFile) throw request.unsupported('the file itself as the body');
    return request.file().then((file) => whole(file, argument));
  }
  if (takesBytes(argument)) return andThen(request.bytes(), (bytes) => whole(bytes, argument));
  if (!consumes) {
    if (request.bodyFormat !== 'json' && isSent(request))
      return refuseUnlessEmpty(request, argument, 'application/json');
    return jsonInputOf(request, argument);
  }
  if (isTextType(argument.type)) return andThen(request.text(), (text) => whole(text, argument));
  const isForm = request.bodyFormat === 'urlencoded' || request.bodyFormat === 'multipart';
  return isForm ? formInputOf(request, argument, stored) : jsonInputOf(request, argument);
}

function usualMediaType(argument: Argument): string {
  if (takesBytes(argument)) return 'application/octet-stream';
  return argument.options.consumes && isTextType(argument.type) ? 'text/plain' : 'application/json';
}

/** The media types for OpenAPI. A client cannot send a range, so a concrete type in the range is listed before it. */
function mediaTypesOf(argument: Argument): string[] {
  const { consumes } = argument.options;
  const usual = usualMediaType(argument);
  const ranges = (consumes ?? [usual]).map(essenceOf).map((range) => (range === '*' ? '*/*' : range));
  return [...new Set(ranges.flatMap((range) => (isInRange(usual, range) ? [usual, range] : [range])))];
}

/** The body: JSON unless `consumes` lists other media types, and for `Buffer` or `File` its bytes. */
export const RequestBody = resolverFactory<ResolverFactory<BodyOptions>>({
  name: 'RequestBody',
  in: 'body',
  options: ['target', 'consumes'],
  ignoresName: true,
  isWhole: () => true,
  verify(_type, { consumes }, where) {
    const isRange = (range: unknown): boolean => typeof range === 'string' && MEDIA_RANGE.test(essenceOf(range));
    if (consumes === undefined || (Array.isArray(consumes) && consumes.length > 0 && consumes.every(isRange))) return;
    throw new DeclarationError(`${where}: consumes must list media types, such as ['application/json', 'text/*'].`);
  },
  read,
  typesInForm: (argument, path) =>
    argument.options.consumes && !takesBytes(argument) ? typesAtKey(argument.type, path) : [],
  describe: (operation, argument) => operation.body(argument, mediaTypesOf(argument)),
});

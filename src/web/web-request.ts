import type { FormEntry } from '../binding/forms/form-entry.js';
import type { Limits } from '../core/limits.js';
import type { MaybePromise } from '../core/promises.js';
import type { JsonBody } from './bodies/json.js';
import type { Exchange } from './exchange.js';

/** A request as the resolvers read it. Each part is parsed once, when it is first asked for. */
export interface WebRequest {
  readonly exchange: Exchange;
  readonly limits: Limits;
  /** The first names of the keys that the route's arguments take. */
  readonly claimed: ReadonlySet<string>;
  /** The body's media type in lower case, or `''`. */
  readonly mediaType: string;
  readonly hasBody: boolean;
  /** Whether the connection, or the HTTP/2 stream, has closed before the request was answered. */
  readonly hasClientLeft: boolean;
  /** How the body is written, by its media type or by what the host's parser was told. */
  readonly bodyFormat: 'json' | 'urlencoded' | 'multipart' | 'other';
  readonly query: readonly FormEntry[];
  /** The entries of a form body, once an argument has read them. */
  readonly knownForm: readonly FormEntry[];
  form(): MaybePromise<readonly FormEntry[]>;
  /** The entries of the query, then those of a form body. */
  parameters(): MaybePromise<readonly FormEntry[]>;
  /** `isStringDeclared` says that the argument is a string, for where a parser's result could be read in two ways. */
  json(isStringDeclared: boolean): MaybePromise<JsonBody>;
  text(): MaybePromise<string | undefined>;
  bytes(): MaybePromise<Uint8Array | undefined>;
  /** The whole body as an upload with no name, within the limit on a file's size. */
  file(): Promise<File | undefined>;
  /** A cookie as it was sent. */
  cookie(name: string): string | undefined;
  /** Parses JSON within the limits. `what` names it in an error. */
  parseJson(text: string, what: string): JsonBody;
  /** The text of a part that was sent as a file. With `mustBeJson`, its media type has to allow for JSON. */
  partText(part: FormEntry, what: string, options: { mustBeJson: boolean }): Promise<string>;
  /** The 415 for this body. */
  unsupported(accepted: string): Error;
}

import { parseCookie } from 'cookie';
import type { FormEntry } from '../binding/forms/form-entry.js';
import { LimitExceededError, type Limits } from '../core/limits.js';
import { type MaybePromise, andThen } from '../core/promises.js';
import { isJsonForHost, readBytes, readJson, readText } from './bodies/body.js';
import { decodeText } from './bodies/charsets.js';
import { readForm } from './bodies/form.js';
import { type JsonBody, parseJson } from './bodies/json.js';
import {
  MULTIPART,
  hasBody,
  isFormType,
  isJsonType,
  mayBeJsonType,
  mediaTypeOf,
  unsupportedType,
} from './bodies/media-types.js';
import type { FormOptions } from './bodies/multipart/multipart-form.js';
import { markUpload } from './bodies/multipart/files.js';
import { parseQuery } from './bodies/urlencoded.js';
import type { Exchange } from './exchange.js';

/** What the arguments of one route have in common when they read a request. */
export interface ReadingPlan extends FormOptions {
  readonly claimed: ReadonlySet<string>;
  /** Whether an argument takes the body's bytes, which a form would otherwise stream past. */
  readonly takesBytes: boolean;
}

const NO_ENTRIES: readonly FormEntry[] = [];

/** A request as the resolvers read it, from Node's stream or from the host's parsers. Each part is parsed once, when it is first asked for. */
export class WebRequest {
  /** The entries of a form body, once an argument has read them. */
  knownForm = NO_ENTRIES;
  private parsedQuery: readonly FormEntry[] | undefined = undefined;
  private allParameters: readonly FormEntry[] | undefined = undefined;
  private cookies: Readonly<Record<string, string | undefined>> | undefined = undefined;
  private hasReadForm = false;

  constructor(
    readonly exchange: Exchange,
    private readonly plan: ReadingPlan,
  ) {}

  get limits(): Limits {
    return this.plan.limits;
  }

  /** The first names of the keys that the route's arguments take. */
  get claimed(): ReadonlySet<string> {
    return this.plan.claimed;
  }

  /** The body's media type in lower case, or `''`. */
  get mediaType(): string {
    return mediaTypeOf(this.exchange);
  }

  get hasBody(): boolean {
    return hasBody(this.exchange);
  }

  /** Whether the connection, or the HTTP/2 stream, has closed before the request was answered. */
  get hasClientLeft(): boolean {
    const { message, serverResponse } = this.exchange;
    return !serverResponse.writableEnded && (serverResponse.destroyed || message.socket?.destroyed) === true;
  }

  /** How the body is written, by its media type or by what the host's parser was told. */
  get bodyFormat(): 'json' | 'urlencoded' | 'multipart' | 'other' {
    const type = this.mediaType;
    if (isJsonType(type)) return 'json';
    if (isFormType(type)) return type === MULTIPART ? 'multipart' : 'urlencoded';
    return isJsonForHost(this.exchange) ? 'json' : 'other';
  }

  get query(): readonly FormEntry[] {
    return (this.parsedQuery ??= parseQuery(this.exchange.message.url ?? '', this.plan.limits));
  }

  form(): MaybePromise<readonly FormEntry[]> {
    const { exchange, plan } = this;
    if (this.hasReadForm || !isFormType(this.mediaType)) return this.knownForm;
    const bytes = plan.takesBytes && this.mediaType === MULTIPART ? this.bytes() : undefined;
    return andThen(
      andThen(bytes, () => readForm(exchange, plan)),
      (entries) => {
        this.hasReadForm = true;
        for (const { value } of entries) if (typeof value !== 'string') markUpload(value);
        return (this.knownForm = entries);
      },
    );
  }

  /** The entries of the query, then those of a form body. */
  parameters(): MaybePromise<readonly FormEntry[]> {
    if (this.allParameters) return this.allParameters;
    const { query } = this;
    const form = this.form();
    return form instanceof Promise ? form.then((entries) => this.joined(query, entries)) : this.joined(query, form);
  }

  private joined(query: readonly FormEntry[], form: readonly FormEntry[]): readonly FormEntry[] {
    if (query.length + form.length > this.limits.keys) throw new LimitExceededError('keys', this.limits);
    return (this.allParameters = form.length === 0 ? query : query.concat(form));
  }

  /** `isStringDeclared` says that the argument is a string, for where a parser's result could be read in two ways. */
  json(isStringDeclared: boolean): MaybePromise<JsonBody> {
    return readJson(this.exchange, this.plan.limits, isStringDeclared);
  }

  text(): MaybePromise<string | undefined> {
    return readText(this.exchange, this.plan.limits);
  }

  bytes(): MaybePromise<Uint8Array | undefined> {
    return readBytes(this.exchange, this.plan.limits);
  }

  /** The whole body as an upload with no name, within the limit on a file's size. */
  async file(): Promise<File | undefined> {
    const { exchange, limits } = this;
    try {
      const bytes = await readBytes(exchange, { ...limits, bodyBytes: limits.fileBytes });
      if (bytes && bytes.length > limits.fileBytes) throw new LimitExceededError('fileBytes', limits);
      return bytes && markUpload(new File([bytes], '', { type: this.mediaType || 'application/octet-stream' }));
    } catch (error) {
      throw error instanceof LimitExceededError ? new LimitExceededError('fileBytes', limits) : error;
    }
  }

  /** A cookie as it was sent. */
  cookie(name: string): string | undefined {
    return (this.cookies ??= parseCookie(this.exchange.headers.cookie ?? '', { decode: (text) => text }))[name];
  }

  /** Parses JSON within the limits. `what` names it in an error. */
  parseJson(text: string, what: string): JsonBody {
    return parseJson(text, what, this.limits);
  }

  /** The text of a part that was sent as a file. With `mustBeJson`, its media type has to allow for JSON. */
  async partText(part: FormEntry, what: string, { mustBeJson }: { mustBeJson: boolean }): Promise<string> {
    const file = part.value as File;
    const type = file.type.split(';')[0]!;
    if (mustBeJson && !mayBeJsonType(type)) {
      throw unsupportedType(type, `${what.toLowerCase()} as application/json`);
    }
    return decodeText(Buffer.from(await file.arrayBuffer()), part.charset);
  }

  /** The 415 for this body. */
  unsupported(accepted: string): Error {
    return unsupportedType(this.mediaType, accepted);
  }
}

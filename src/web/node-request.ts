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
import type { WebRequest } from './web-request.js';

/** What the arguments of one route have in common when they read a request. */
export interface ReadingPlan extends FormOptions {
  readonly claimed: ReadonlySet<string>;
  /** Whether an argument takes the body's bytes, which a form would otherwise stream past. */
  readonly takesBytes: boolean;
}

const NO_ENTRIES: readonly FormEntry[] = [];

/** Reads a request from Node's `IncomingMessage`, or from what the host's parsers have made of it. */
export class NodeRequest implements WebRequest {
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

  get claimed(): ReadonlySet<string> {
    return this.plan.claimed;
  }

  get mediaType(): string {
    return mediaTypeOf(this.exchange);
  }

  get hasBody(): boolean {
    return hasBody(this.exchange);
  }

  get hasClientLeft(): boolean {
    const { message, serverResponse } = this.exchange;
    return !serverResponse.writableEnded && (serverResponse.destroyed || message.socket?.destroyed) === true;
  }

  get bodyFormat(): WebRequest['bodyFormat'] {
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

  json(isStringDeclared: boolean): MaybePromise<JsonBody> {
    return readJson(this.exchange, this.plan.limits, isStringDeclared);
  }

  text(): MaybePromise<string | undefined> {
    return readText(this.exchange, this.plan.limits);
  }

  bytes(): MaybePromise<Uint8Array | undefined> {
    return readBytes(this.exchange, this.plan.limits);
  }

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

  cookie(name: string): string | undefined {
    return (this.cookies ??= parseCookie(this.exchange.headers.cookie ?? '', { decode: (text) => text }))[name];
  }

  parseJson(text: string, what: string): JsonBody {
    return parseJson(text, what, this.limits);
  }

  async partText(part: FormEntry, what: string, { mustBeJson }: { mustBeJson: boolean }): Promise<string> {
    const file = part.value as File;
    const type = file.type.split(';')[0]!;
    if (mustBeJson && !mayBeJsonType(type)) {
      throw unsupportedType(type, `${what.toLowerCase()} as application/json`);
    }
    return decodeText(Buffer.from(await file.arrayBuffer()), part.charset);
  }

  unsupported(accepted: string): Error {
    return unsupportedType(this.mediaType, accepted);
  }
}

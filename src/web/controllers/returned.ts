import type { MaybePromise } from '../../core/promises.js';
import { JSON_IN_UTF8, essenceOf, isJsonType } from '../bodies/media-types.js';
import type { Endpoint } from './endpoints.js';
import { BYTES_TYPE, type Reply, contentTypeOf, setDefaultType } from './reply.js';
import { isResponse, sendResponse } from './standard-response.js';
import { StreamedBody, isStream, sendChunks } from './streams.js';

const isJson = (contentType: string): boolean => isJsonType(essenceOf(contentType));

/** A file's name in `filename*`, as RFC 8187 has it. */
const encodedName = (name: string): string =>
  encodeURIComponent(Buffer.from(name).toString()).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);

function attachment(name: string): string {
  const ascii = name.replace(/[^ -~]|["\\%]/g, '_');
  return `attachment; filename="${ascii}"${ascii === name ? '' : `; filename*=UTF-8''${encodedName(name)}`}`;
}

/** Sends what one call of a controller's method returned. */
export class Returned {
  private readonly typeBefore: string | undefined;

  /** It is made before the call, to tell what the method sets from what middleware has set. */
  constructor(
    private readonly endpoint: Endpoint,
    private readonly reply: Reply,
    private readonly args: Readonly<Record<string, unknown>>,
  ) {
    this.typeBefore = contentTypeOf(reply);
  }

  send(value: unknown): MaybePromise<void> {
    const { endpoint, reply } = this;
    if (reply.isAnswered(value, endpoint)) return;
    if (value === undefined) return this.sendNothing();
    if (typeof value === 'string' && this.takesText) return reply.send(value);
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return this.sendJson(value);
    if (ArrayBuffer.isView(value)) return this.sendBytes(Buffer.from(value.buffer, value.byteOffset, value.byteLength));
    if (value instanceof ArrayBuffer) return this.sendBytes(Buffer.from(value));
    if (isResponse(value)) return sendResponse(reply, value);
    if (value instanceof Blob && !this.isEchoedUpload(value)) return this.sendBlob(value);
    return isStream(value) ? this.sendStream(value) : this.sendJson(value);
  }

  /** Where middleware labels every answer as JSON, text still has to be made JSON. */
  private get takesText(): boolean {
    const type = contentTypeOf(this.reply);
    return type !== undefined && (type !== this.typeBefore || !isJson(type));
  }

  /** An upload that is handed back is described, as it is inside an object, unless bytes were asked for. */
  private isEchoedUpload(blob: Blob): boolean {
    if (!(blob instanceof File) || this.endpoint.returns !== undefined || this.takesText) return false;
    const holds = (arg: unknown): boolean =>
      typeof arg === 'object' &&
      !ArrayBuffer.isView(arg) &&
      Object.values(arg ?? {})
        .flat()
        .includes(blob);
    return Object.values(this.args).some((arg) => arg === blob || holds(arg));
  }

  private sendNothing(): void {
    const { endpoint, reply } = this;
    const isDefault = reply.serverResponse.statusCode === 200 && endpoint.status === undefined;
    if (isDefault && !endpoint.takesResponse) reply.setStatus(204);
    reply.sendNothing();
  }

  /** The method may name a kind of JSON, such as `application/hal+json`. */
  private setJsonType(): void {
    const type = contentTypeOf(this.reply);
    const isOwn = type !== undefined && type !== this.typeBefore && isJson(type);
    if (!isOwn) this.reply.serverResponse.setHeader('Content-Type', JSON_IN_UTF8);
  }

  private sendJson(value: unknown): void {
    const json = this.endpoint.writeJson(value, this.reply);
    this.setJsonType();
    this.reply.send(json);
  }

  private sendBytes(bytes: Buffer): void {
    setDefaultType(this.reply, BYTES_TYPE);
    this.reply.send(bytes);
  }

  private async sendBlob(blob: Blob): Promise<void> {
    const { reply } = this;
    const { serverResponse } = reply;
    const body = new StreamedBody(blob.stream(), serverResponse);
    await body.first();
    if (body.isClosed) return;
    setDefaultType(reply, blob.type || BYTES_TYPE);
    if (blob instanceof File && !serverResponse.hasHeader('content-disposition')) {
      serverResponse.setHeader('Content-Disposition', attachment(blob.name));
    }
    serverResponse.setHeader('Content-Length', blob.size);
    sendChunks(reply, body.chunks());
  }

  /** The first chunk shows whether the stream works, and whether it has bytes or the elements of a JSON array. */
  private async sendStream(stream: object): Promise<void> {
    const { reply } = this;
    const body = new StreamedBody(stream, reply.serverResponse);
    const mayWait = await body.isWorthWaiting(contentTypeOf(reply));
    const hasElements = mayWait && this.isElement((await body.first()).value);
    if (body.isClosed) return;
    if (hasElements) this.setJsonType();
    else setDefaultType(reply, BYTES_TYPE);
    sendChunks(reply, hasElements ? this.jsonArray(body.chunks()) : body.chunks());
  }

  private isElement(first: unknown): boolean {
    if (first instanceof Uint8Array) return false;
    if (first !== undefined && typeof first !== 'string') return true;
    return this.endpoint.returnsList && !this.takesText;
  }

  private async *jsonArray(elements: AsyncIterable<unknown>): AsyncGenerator<string> {
    let before = '[';
    for await (const element of elements) {
      yield before + this.endpoint.writeJson([element], this.reply).slice(1, -1);
      before = ',';
    }
    yield before === '[' ? '[]' : ']';
  }
}

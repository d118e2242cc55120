import type { MaybePromise } from '../../core/promises.js';
import { JSON_IN_UTF8, essenceOf, isInRange, isJsonType } from '../bodies/media-types.js';
import { isUpload } from '../bodies/multipart/files.js';
import type { Reply } from '../exchange.js';
import { attachment } from './disposition.js';
import type { Handler } from './handlers.js';
import { type MediaRange, breadthOf, inUtf8 } from './media-ranges.js';
import { isResponse, sendResponse } from './standard-response.js';
import { BYTES_TYPE, StreamedBody, closeIfUnread, isEventStream, isStream, sendChunks } from './streams.js';
import { View } from './views.js';

const isJson = (contentType: string): boolean => isJsonType(essenceOf(contentType));

/** Sends what one call of a controller's method, or of an exception handler, returns. */
export class ResultSender {
  /** The `Content-Type` that middleware has set. */
  private readonly typeBefore: string | undefined;
  /** The most wanted of `produced` that is one type, and not a range such as `image/*`. */
  private readonly preferred: string | undefined;

  /**
   * It is made before the call, and sets the status and the type at once, for a method that answers by itself.
   * `produced` has those of the mapping's `produces` that the client accepts, the most wanted first.
   */
  constructor(
    private readonly handler: Handler,
    private readonly reply: Reply,
    private readonly status: number,
    private readonly produced: readonly MediaRange[],
  ) {
    this.typeBefore = this.type;
    reply.setStatus(status);
    this.preferred = produced.find((type) => breadthOf(type) === 0)?.text;
    if (this.preferred) this.type = this.preferred;
  }

  send(value: unknown): MaybePromise<void> {
    const { handler, reply } = this;
    if (reply.isAnswered(value, handler)) return closeIfUnread(value, reply.serverResponse);
    if (value === undefined) return this.sendNothing();
    if (typeof value === 'string' && this.takesText) return this.sendText(value);
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return this.sendJson(value);
    if (value instanceof View) return this.sendView(value);
    if (ArrayBuffer.isView(value)) return this.sendBytes(Buffer.from(value.buffer, value.byteOffset, value.byteLength));
    if (value instanceof ArrayBuffer) return this.sendBytes(Buffer.from(value));
    if (isResponse(value)) return this.sendResponse(value);
    if (value instanceof Blob && !this.isDescribed(value)) return this.sendBlob(value);
    return isStream(value) ? this.sendStream(value) : this.sendJson(value);
  }

  /** After a failure, takes back the status and the type that were set for success. What the method chose itself stays. */
  withdraw(): void {
    const { reply } = this;
    if (reply.serverResponse.headersSent) return;
    if (reply.serverResponse.statusCode === this.status) reply.resetStatus();
    if (this.producedType) this.type = this.typeBefore;
  }

  private get type(): string | undefined {
    return this.reply.serverResponse.getHeader('content-type')?.toString();
  }

  private set type(type: string | undefined) {
    if (type === undefined) this.reply.serverResponse.removeHeader('Content-Type');
    else this.reply.serverResponse.setHeader('Content-Type', type);
  }

  /** The type that the method has set. */
  private get ownType(): string | undefined {
    const { type } = this;
    return type === (this.preferred ?? this.typeBefore) ? undefined : type;
  }

  /** The type from `produces`, unless the method has set another. */
  private get producedType(): string | undefined {
    return this.ownType === undefined ? this.preferred : undefined;
  }

  /** Under a JSON type that the method did not set itself, a string still has to be made JSON. */
  private get takesText(): boolean {
    const { type } = this;
    return type !== undefined && (this.ownType !== undefined || !isJson(type));
  }

  private get hasNoContent(): boolean {
    return [204, 205, 304].includes(this.reply.serverResponse.statusCode);
  }

  /** An upload that is handed back is described in JSON, as it is inside an object, unless its bytes were asked for. */
  private isDescribed(blob: Blob): boolean {
    return blob instanceof File && isUpload(blob) && this.handler.returns === undefined && !this.takesText;
  }

  private sendNothing(): void {
    const { handler, reply } = this;
    const isDefault = reply.serverResponse.statusCode === 200 && handler.status === undefined;
    if (isDefault && !handler.takesResponse) reply.setStatus(204);
    if (this.producedType) this.type = undefined;
    reply.sendNothing();
  }

  private sendText(text: string): void {
    if (this.producedType) this.type = inUtf8(this.producedType);
    this.reply.send(text);
  }

  /** The method or `produces` may name a kind of JSON, such as `application/hal+json`. */
  private jsonType(): string {
    const { ownType, produced } = this;
    if (ownType !== undefined && isJson(ownType)) return ownType;
    if (produced.length === 0) return JSON_IN_UTF8;
    const json = produced.find((type) => breadthOf(type) === 0 && isJsonType(type.essence));
    if (json) return inUtf8(json.text);
    if (produced.some(({ essence }) => isInRange('application/json', essence))) return JSON_IN_UTF8;
    throw new TypeError(
      `${this.handler.where} produces ${produced[0]!.text}, but its result would be written as JSON. Name one exact type and return a string, bytes or a view, or return a Response.`,
    );
  }

  private sendJson(value: unknown): void {
    const json = this.handler.writeJson(value, this.reply);
    this.type = this.jsonType();
    this.reply.send(json);
  }

  private sendBytes(bytes: Buffer): void {
    this.type ??= BYTES_TYPE;
    this.reply.send(bytes);
  }

  private async sendView({ name, model, status }: View): Promise<void> {
    const { reply } = this;
    const type = this.takesText ? this.type! : 'text/html';
    // Express and several engines write into the object that they are given.
    const page = await reply.render(name, { ...model });
    if (reply.serverResponse.headersSent) return;
    if (status !== undefined) reply.setStatus(status);
    this.type = inUtf8(type);
    if (page !== undefined) reply.send(page);
  }

  private sendResponse(response: Response): Promise<void> {
    const { producedType } = this;
    if (producedType) this.type = this.typeBefore;
    return sendResponse(this.reply, response, producedType);
  }

  private async sendBlob(blob: Blob): Promise<void> {
    if (this.hasNoContent) return this.sendNothing();
    const { reply } = this;
    const { serverResponse } = reply;
    const body = new StreamedBody(blob.stream(), serverResponse);
    await body.first();
    if (body.isClosed) return;
    if (this.type === undefined || (this.producedType && blob.type)) this.type = blob.type || BYTES_TYPE;
    if (blob instanceof File && !serverResponse.hasHeader('content-disposition')) {
      serverResponse.setHeader('Content-Disposition', attachment(blob.name));
    }
    serverResponse.setHeader('Content-Length', blob.size);
    sendChunks(reply, body.chunks());
  }

  /** The first chunk shows whether the stream works, and whether it has bytes or the elements of a JSON array. */
  private async sendStream(stream: object): Promise<void> {
    const { reply, handler, producedType } = this;
    const body = new StreamedBody(stream, reply.serverResponse);
    if (this.hasNoContent) return this.sendNothing();
    const isTypeKnown = this.takesText || handler.returnsList || body.hasOnlyBytes;
    const first = await body.start(isEventStream(this.type) || (isTypeKnown && body.isForHead));
    if (body.isClosed) return;
    const hasElements = !body.hasOnlyBytes && this.isElement(first?.value);
    if (hasElements) this.type = this.jsonType();
    else if (producedType && /^text\/[^;]*$/i.test(producedType)) this.type = inUtf8(producedType);
    else this.type ??= BYTES_TYPE;
    sendChunks(reply, hasElements ? this.jsonArray(body.chunks()) : body.chunks());
  }

  private isElement(first: unknown): boolean {
    if (first instanceof Uint8Array) return false;
    if (first !== undefined && typeof first !== 'string') return true;
    return this.handler.returnsList && !this.takesText;
  }

  private async *jsonArray(elements: AsyncIterable<unknown>): AsyncGenerator<string> {
    let before = '[';
    for await (const element of elements) {
      yield before + this.handler.writeJson([element], this.reply).slice(1, -1);
      before = ',';
    }
    yield before === '[' ? '[]' : ']';
  }
}

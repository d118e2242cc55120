/** What a body parser of the host has left on the request. */
export interface ParsedBody {
  readonly body: unknown;
  /** Uploads from multer or koa-body, in any of their shapes. */
  files(): readonly unknown[];
  /** The body before it was parsed, if the parser has kept it. */
  readonly rawText?: string | undefined;
}

const text = { type: 'string' };

/** The name of `problemSchema` among a document's schemas. */
export const PROBLEM = 'ValidationProblem';

/** The JSON Schema of a `Problem`. */
export const problemSchema = {
  type: 'object',
  description: 'Problem details, as in RFC 9457.',
  required: ['type', 'title', 'status', 'code', 'detail'],
  properties: {
    type: text,
    title: text,
    status: { type: 'integer' },
    code: { ...text, examples: ['MethodArgumentNotValid'] },
    detail: text,
    truncated: { type: 'boolean' },
    errors: {
      type: 'array',
      items: {
        type: 'object',
        required: ['code', 'message'],
        properties: {
          in: { ...text, enum: ['body', 'query', 'path', 'header', 'cookie'] },
          part: text,
          field: text,
          pointer: text,
          code: text,
          message: text,
        },
      },
    },
  },
};

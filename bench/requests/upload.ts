import { createHash } from 'node:crypto';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { Field, File, ModelAttribute, NotBlank, NotNull, Valid } from 'bindwell';
import { MULTIPART, multipart } from '../multipart.js';
import { type Middleware, post } from './host.js';
import { bound } from './middleware.js';
import { routeRow } from './row.js';

class Upload {
  @NotBlank() title!: string;
  @Field(File) @NotNull() photo!: File;
}

const busboy =
  (keep: (chunks: Buffer[], name: string) => unknown): Middleware =>
  (req, res, next) => {
    const value: Record<string, unknown> = {};
    const parser = new Busboy({ headers: req.headers as BusboyHeaders });
    parser.on('field', (name, text) => (value[name] = text));
    parser.on('file', (name, stream, fileName) => {
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('end', () => (value[name] = keep(chunks, fileName)));
    });
    parser.on('error', next).on('finish', () => {
      res.locals.args = { value };
      next();
    });
    req.pipe(parser);
  };

/** Bytes that look like a compressed image, and are the same in every run. */
const noise = (seed: string): Buffer => createHash('shake128', { outputLength: 2_000_000 }).update(seed).digest();

const upload = {
  inputs: ['Harbour', 'Bridge'].map((title) =>
    post(
      MULTIPART,
      multipart([
        ['title', title],
        ['photo', noise(title), 'photo.jpg'],
      ]),
    ),
  ),
  async comparable({ title, photo }: { title: string; photo: File | Buffer }) {
    const bytes = Buffer.isBuffer(photo) ? photo : Buffer.from(await photo.arrayBuffer());
    return { title, photo: createHash('sha256').update(bytes).digest('hex') };
  },
};
const work = bound({ value: ModelAttribute(Upload, Valid()) });

export const uploadRows = [
  routeRow({
    ...upload,
    id: 'upload',
    title: 'a 2 MB upload',
    ours: { bindwell: work },
    peers: { '@fastify/busboy': busboy((chunks) => Buffer.concat(chunks)) },
  }),
  routeRow({
    ...upload,
    id: 'upload-file',
    title: 'the same, if the peer makes a `File` too',
    ours: { bindwell: work },
    peers: { '@fastify/busboy': busboy((chunks, name) => new globalThis.File(chunks, name)) },
  }),
];

// What may have read a body before bind does.
import { bodyParser } from '@koa/bodyparser';
import koaMulter from '@koa/multer';
import fileUpload from 'express-fileupload';
import { koaBody } from 'koa-body';
import multer from 'multer';

const onExpress = ({ express }, directory) => ({
  'json, urlencoded and multer': () => [express.json(), express.urlencoded({ extended: false }), multer().any()],
  'loose json, qs and express-fileupload': () => [
    express.json({ strict: false }),
    express.urlencoded({ extended: true }),
    fileUpload(),
  ],
  'multer on disk and text': () => [multer({ dest: directory }).any(), express.text({ type: ['json', 'urlencoded'] })],
  raw: () => [express.raw({ type: '*/*' })],
});

const onKoa = (_, directory) => ({
  '@koa/bodyparser and multer': () => [bodyParser(), koaMulter().any()],
  'koa-body': () => [koaBody({ multipart: true, formidable: { uploadDir: directory } })],
  'loose koa-body': () => [koaBody({ jsonStrict: false, includeUnparsed: true })],
});

/** A name and the middleware. Half of all servers have no parser. */
export function randomParsers(random, host, directory) {
  if (random.chance(0.5)) return ['no parser', []];
  const [name, make] = random.pick(Object.entries((host.family === 'koa' ? onKoa : onExpress)(host, directory)));
  return [name, make()];
}

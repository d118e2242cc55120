// Each contender as middleware. A peer has the least glue that does the job, with no limits and no charsets.
import type { BindOptions, Resolver } from 'bindwell';
import { bind } from 'bindwell/express';
import { parse as parseQuery } from 'fast-querystring';
import type { Check } from '../workloads.js';
import type { Middleware, Reply } from './host.js';

export const bound = (args: Record<string, Resolver>, options?: BindOptions): Middleware =>
  bind(args, options) as unknown as Middleware;

function answer(result: ReturnType<Check>, res: Reply, next: () => void): void {
  if (!Array.isArray(result)) {
    res.locals.args = { value: result };
    return next();
  }
  const errors = result.map(({ path, message }) => ({ field: path, message }));
  const problem = {
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    detail: 'The request is not valid.',
    errors,
  };
  res.status(400).type('application/problem+json; charset=utf-8').send(JSON.stringify(problem));
}

export const fromQuery =
  (check: Check): Middleware =>
  (req, res, next) =>
    answer(check(parseQuery(req.url!.slice(req.url!.indexOf('?') + 1))), res, next);

export const fromBody =
  (parse: (text: string) => object, check: Check): Middleware =>
  (req, res, next) => {
    const chunks: Buffer[] = [];
    req.on('data', (chunk: Buffer) => chunks.push(chunk));
    req.on('end', () => {
      const bytes = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
      answer(check(parse(bytes.toString())), res, next);
    });
  };

export const fromJson = (check: Check): Middleware => fromBody(JSON.parse, check);

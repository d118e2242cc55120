import { createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { RequestError, type ResolverContext, defineResolver } from 'bindwell';
import { config } from '../config.js';
import type { Repositories } from '../data/repositories.js';
import type { Member } from '../models/member.js';
import { UnauthorizedError } from './errors.js';

/** Express's `req` and Koa's `ctx` both have `headers`. */
type Request = { headers: IncomingHttpHeaders };
type Context = ResolverContext<unknown, { data: Repositories }>;

function memberOf({ headers }: Request, { controller }: Context): Member {
  const token = /^Bearer (\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const member = token && controller.data.members.findByToken(token);
  if (!member) throw new UnauthorizedError('Send a token from POST /api/tokens.');
  return member;
}

const security = [{ token: [] }];
const responses = { 401: 'The token is missing, unknown or too old.' };

/** The member who is signed in. Put it first, and nothing else is read of a stranger's request. */
export const CurrentMember = defineResolver({ name: 'CurrentMember', resolve: memberOf, doc: { security, responses } });

/** The same, for what only a librarian may do. */
export const CurrentLibrarian = defineResolver({
  name: 'CurrentLibrarian',
  resolve(request: Request, context: Context) {
    const member = memberOf(request, context);
    if (member.role !== 'librarian') throw new RequestError(403, 'Forbidden', 'Only a librarian may do this.');
    return member;
  },
  doc: { security, responses: { ...responses, 403: 'The member is not a librarian.' } },
});

/** Refuses a request unless `X-Signature` signs its `bytes` argument: the body exactly as it was sent. */
export const Signed = defineResolver({
  name: 'Signed',
  resolve({ headers }: Request, { args }: ResolverContext<{ bytes: Buffer }>) {
    const wanted = Buffer.from(`sha256=${createHmac('sha256', config.webhookSecret).update(args.bytes).digest('hex')}`);
    const sent = Buffer.from(String(headers['x-signature']));
    if (sent.length === wanted.length && timingSafeEqual(sent, wanted)) return;
    throw new RequestError(403, 'BadSignature', 'X-Signature does not sign this body.');
  },
  doc: { security: [{ signature: [] }], responses: { 403: 'The signature is missing or wrong.' } },
});

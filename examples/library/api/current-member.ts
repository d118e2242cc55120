import type { IncomingHttpHeaders } from 'node:http';
import { RequestError, defineResolver } from 'bindwell';
import { members } from '../data/members.js';
import type { Member } from '../models/member.js';
import { UnauthorizedError, apiError } from './errors.js';

/** Express's `req` and Koa's `ctx` both have `headers`. */
function memberOf({ headers }: { headers: IncomingHttpHeaders }): Member {
  const token = /^Bearer (\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const member = token && members.findByToken(token);
  if (!member) throw new UnauthorizedError('Send a token from POST /api/tokens.');
  return member;
}

const security = [{ token: [] }];
const responses = { 401: apiError('The token is missing, unknown or too old.') };

/** The member who is signed in. Put it first, and nothing else is read of a stranger's request. */
export const CurrentMember = defineResolver({ name: 'CurrentMember', resolve: memberOf, doc: { security, responses } });

/** The same, for what only a librarian may do. */
export const CurrentLibrarian = defineResolver({
  name: 'CurrentLibrarian',
  resolve(request: { headers: IncomingHttpHeaders }) {
    const member = memberOf(request);
    if (member.role !== 'librarian') throw new RequestError(403, 'Forbidden', 'Only a librarian may do this.');
    return member;
  },
  doc: { security, responses: { ...responses, 403: apiError('The member is not a librarian.') } },
});

import { Controller, Field, GetMapping, Model, Params, PostMapping, RequestBody, RequestError, Valid } from 'bindwell';
import type { Repositories } from '../data/repositories.js';
import { librarian } from '../data/seed.js';
import { Member, NewMember } from '../models/member.js';
import { CurrentMember } from './resolvers.js';
import { UnauthorizedError } from './errors.js';

class Credentials extends Model({
  email: Field(String, { example: librarian.email }),
  password: Field(String, { example: librarian.password }),
}) {}
class Session extends Model({ token: String, member: Member }) {}

@Controller('/api', { tags: ['Members'] })
export class MemberController {
  constructor(readonly data: Repositories) {}

  @PostMapping('/members', {
    summary: 'Sign up',
    status: 201,
    returns: Member,
    responses: { 409: 'The e-mail address is taken.' },
  })
  @Params({ details: RequestBody(NewMember, Valid()) })
  async signUp(details: NewMember) {
    const member = await this.data.members.add(details);
    if (!member) throw new RequestError(409, 'EmailTaken', 'A member has this e-mail address already.');
    return member;
  }

  @PostMapping('/tokens', {
    summary: 'Sign in',
    status: 201,
    returns: Session,
    responses: { 401: 'The e-mail address or the password is wrong.' },
  })
  @Params({ credentials: RequestBody(Credentials, Valid()) })
  async signIn({ email, password }: Credentials) {
    const session = await this.data.members.signIn(email, password);
    if (!session) throw new UnauthorizedError('The e-mail address or the password is wrong.');
    return session;
  }

  @GetMapping('/me', { summary: 'Read your account', returns: Member })
  @Params({ me: CurrentMember() })
  me(me: Member) {
    return me;
  }
}

import { createHash, randomBytes } from 'node:crypto';
import { Field } from 'bindwell';
import { Member, type NewMember } from '../models/member.js';
import { database, rowReader } from './database.js';
import { hashPassword, isPassword } from './passwords.js';

/** Controllers return this as it is. Their `returns: Member` keeps the hash out of the response. */
export class StoredMember extends Member {
  @Field(String) passwordHash!: string;
}

const readMember = rowReader(StoredMember);
const toMember = (row: object | null): StoredMember | undefined => (row ? readMember(row) : undefined);

/** Only this is stored of a token, so a copy of the database signs nobody in. */
const hashOf = (token: string): string => createHash('sha256').update(token).digest('hex');

export const members = {
  /** Gives `undefined` if the e-mail address is taken. */
  async add({ name, email, password }: NewMember, role: Member['role'] = 'reader'): Promise<StoredMember | undefined> {
    const sql = 'INSERT OR IGNORE INTO members (name, email, role, passwordHash) VALUES (?, ?, ?, ?) RETURNING *';
    return toMember(database.get(sql, [name, email, role, await hashPassword(password)]));
  },

  /** Gives a token that lasts a day, or `undefined` if the address or the password is wrong. */
  async signIn(email: string, password: string): Promise<{ token: string; member: StoredMember } | undefined> {
    const member = toMember(database.get('SELECT * FROM members WHERE email = ?', [email]));
    if (!(await isPassword(password, member?.passwordHash)) || !member) return undefined;
    const token = randomBytes(32).toString('base64url');
    database.run("INSERT INTO tokens VALUES (?, ?, datetime('now', '+1 day'))", [hashOf(token), member.id]);
    return { token, member };
  },

  findByToken(token: string): StoredMember | undefined {
    const sql =
      "SELECT members.* FROM tokens JOIN members ON id = memberId WHERE hash = ? AND expiresAt > datetime('now')";
    return toMember(database.get(sql, [hashOf(token)]));
  },
};

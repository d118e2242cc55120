// Only compiled. Each line after a directive must be refused, in both dialects, and no other.
import { createReadStream } from 'node:fs';
import * as b from 'bindwell';
import * as z from 'zod';

export class Account {
  @b.Field(b.Int) id!: number;
  @b.Field(b.EnumOf(['user', 'admin'])) role!: 'user' | 'admin';
  @b.Field(Date) created!: Date;
  @b.Field(String, { writeOnly: true }) password!: string;
  @b.Field(b.SetOf(() => Account)) friends?: Set<Account>;
  greet(): void {}
}

interface Row {
  id: number;
  role: string | null;
  created: string;
  hash: Buffer;
  friends: Row[];
}

declare const row: Row;
declare const anyColumns: Record<string, string | number | null>;
declare const entity: { attributes: unknown; toJSON(): object };

@b.Controller()
export class Accounts {
  @b.GetMapping('', { returns: Account }) instance() {
    return new Account();
  }
  @b.GetMapping('', { returns: Account, status: 201 }) async row(id: number) {
    return id > 0 ? row : undefined;
  }
  @b.GetMapping('', { returns: Account }) anyColumns() {
    return anyColumns;
  }
  @b.GetMapping('', { returns: Account }) entity() {
    return entity;
  }
  @b.GetMapping('', { returns: Account }) parsed() {
    return JSON.parse('{}');
  }
  @b.GetMapping('', { returns: Account }) rowOrRedirect(id: number) {
    return id > 0 ? row : Response.redirect('http://localhost/');
  }
  @b.GetMapping('', { returns: b.ListOf(Account) }) rows(): readonly Row[] {
    return [row];
  }
  @b.GetMapping('', { returns: b.ListOf(Account) }) async *streamed() {
    yield row;
  }
  @b.GetMapping('', { returns: b.MapOf(Account) }) byName() {
    return { ada: row };
  }
  @b.GetMapping('', { returns: z.object({ id: z.number() }) }) bySchema() {
    return row;
  }
  @b.GetMapping('', { returns: Buffer }) download() {
    return createReadStream('a');
  }
  @b.GetMapping('', { returns: b.Json }) anything() {
    return [row];
  }

  // @ts-expect-error
  @b.GetMapping('', { returns: Account }) list() {
    return [row];
  }
  // @ts-expect-error
  @b.GetMapping('', { returns: b.ListOf(Account) }) async one() {
    return row;
  }
  // @ts-expect-error
  @b.GetMapping('', { returns: Account }) text() {
    return 'ada';
  }
  // @ts-expect-error
  @b.GetMapping('', { returns: Account }) unrelated() {
    return { title: 'Emma' };
  }
  // @ts-expect-error
  @b.GetMapping('', { returns: Account }) wrongField() {
    return { ...row, id: 'one' };
  }
  // @ts-expect-error
  @b.GetMapping('', { returns: Account }) wrongNestedField() {
    return { ...row, friends: [{ id: true }] };
  }
  // @ts-expect-error
  @b.GetMapping('', { returns: b.ListOf(Account) }) notAwaited() {
    return [Promise.resolve(row)];
  }
}

export abstract class Generic<A extends Account> {
  abstract stored: A;
  @b.GetMapping('', { returns: Account }) async find(): Promise<A> {
    return this.stored;
  }
}

export const texts: string[] = [row].map(b.toJson);
export const plain: unknown[] = [row].map(b.toPlain);
export const text: string = b.toJson(row, Account);

const Stock = b.Model({ count: BigInt, tags: b.SetOf(String), note: [String, b.Nullable()] });
export const stock: { count: string; tags: string[]; note: string | null } = b.toPlain({}, Stock);
export const stocks: { count: string }[] = b.toPlain([{}], Stock);
export const note: string | undefined = b.toPlain({}, Stock, { nulls: 'omit' }).note;
// @ts-expect-error A bigint is written as a string.
export const count: bigint = b.toPlain({}, Stock).count;
export const renamed = b.toPlain(row, Account) as { user_name: string };

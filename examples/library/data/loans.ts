import { Loan } from '../models/loan.js';
import type { Member } from '../models/member.js';
import { books } from './books.js';
import { database, rowReader } from './database.js';

const readLoan = rowReader(Loan);
const toLoan = (row: Record<string, unknown>, member: Member): Loan =>
  readLoan({ ...row, member, book: books.find(Number(row.bookId)) });

export const loans = {
  /** Lends a book for four weeks. Gives `undefined` if it is out already. */
  add(bookId: number, member: Member): Loan | undefined {
    const sql =
      "INSERT OR IGNORE INTO loans (bookId, memberId, dueOn) VALUES (?, ?, date('now', '+28 days')) RETURNING *";
    const row = database.get(sql, [bookId, member.id]);
    return row ? toLoan(row, member) : undefined;
  },

  of: (member: Member): Loan[] =>
    database.all('SELECT * FROM loans WHERE memberId = ? ORDER BY id', [member.id]).map((row) => toLoan(row, member)),

  /** No id is used twice, so ending a loan again does nothing. */
  end(id: number): void {
    database.run('DELETE FROM loans WHERE id = ?', [id]);
  },
};

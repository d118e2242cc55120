import type { Pageable } from 'bindwell';
import { Book, type BookDetails } from '../models/book.js';
import { database, rowReader } from './database.js';

const SELECT = `SELECT books.*, genre, dueOn FROM books
  JOIN shelves ON shelves.id = shelfId LEFT JOIN loans ON bookId = books.id`;
const MATCHES = "instr(lower(title || ' ' || author), lower(?))";

const readBook = rowReader(Book);
const toBook = (row: Record<string, unknown>): Book =>
  readBook({ ...row, shelf: { id: row.shelfId, genre: row.genre } });

const columnsOf = (book: BookDetails) => [book.title, book.author, book.shelf.id, book.price, book.acquiredOn ?? null];

export const books = {
  /** One page of the books that match, the newest first. `Pageable` lets only the listed properties into the SQL. */
  search(q = '', { page, size, offset, sort }: Pageable) {
    const order = [...sort.map(({ property, direction }) => `${property} ${direction}`), 'books.id DESC'];
    const rows = database.all(`${SELECT} WHERE ${MATCHES} ORDER BY ${order} LIMIT ? OFFSET ?`, [q, size, offset]);
    const total = Number(database.get(`SELECT count(*) AS total FROM books WHERE ${MATCHES}`, [q])?.total);
    return { items: rows.map(toBook), page, pages: Math.ceil(total / size), total };
  },

  find(id: number): Book | undefined {
    const row = database.get(`${SELECT} WHERE books.id = ?`, [id]);
    return row ? toBook(row) : undefined;
  },

  /** Gives the new book's id. */
  add(book: BookDetails): number {
    const sql = 'INSERT INTO books (title, author, shelfId, price, acquiredOn) VALUES (?, ?, ?, ?, ?)';
    return Number(database.run(sql, columnsOf(book)).lastInsertRowid);
  },

  update(book: BookDetails & { id: number }): void {
    const sql = 'UPDATE books SET title = ?, author = ?, shelfId = ?, price = ?, acquiredOn = ? WHERE id = ?';
    database.run(sql, [...columnsOf(book), book.id]);
  },

  setCover(id: number, cover: string): void {
    database.run('UPDATE books SET cover = ? WHERE id = ?', [cover, id]);
  },
};

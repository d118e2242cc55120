import { join } from 'node:path';
import { Validated, createBinder, group } from 'bindwell';
import sqlite from 'node-sqlite3-wasm';
import { dataFolder } from '../config.js';

export const database = new sqlite.Database(join(dataFolder, 'library.db'));

database.exec(`
  CREATE TABLE shelves (id INTEGER PRIMARY KEY, genre TEXT NOT NULL);
  CREATE TABLE books (
    id INTEGER PRIMARY KEY, title TEXT NOT NULL, author TEXT NOT NULL, shelfId INTEGER NOT NULL REFERENCES shelves,
    price TEXT NOT NULL, acquiredOn TEXT, cover TEXT
  );
  CREATE TABLE members (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL UNIQUE COLLATE NOCASE, role TEXT NOT NULL,
    passwordHash TEXT NOT NULL
  );
  CREATE TABLE tokens (hash TEXT PRIMARY KEY, memberId INTEGER NOT NULL REFERENCES members, expiresAt TEXT NOT NULL);
  CREATE TABLE loans (
    id INTEGER PRIMARY KEY AUTOINCREMENT, bookId INTEGER NOT NULL UNIQUE REFERENCES books,
    memberId INTEGER NOT NULL REFERENCES members, dueOn TEXT NOT NULL
  );
`);

/** No rule is in this group, so only types and presence are checked. A stricter rule must not lock out old rows. */
const Stored = group('Stored');

/** SQLite's rows have no types. Binding one gives a typed object, and shows a query that no longer fits its class. */
export function rowReader<T>(type: new () => T): (row: object) => T {
  const bind = createBinder(type, Validated(Stored));
  return (row) => {
    const { target, allErrors } = bind(row);
    if (allErrors.length > 0) throw new Error(`A row is not a ${type.name}: ${JSON.stringify(allErrors)}`);
    return target;
  };
}

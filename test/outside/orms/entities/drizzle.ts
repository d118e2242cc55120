import { Int } from 'bindwell';
import { eq, relations } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { date, integer, jsonb, numeric, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import { byId } from './lookups.js';

export { eq } from 'drizzle-orm';

const authors = pgTable('author', { id: serial().primaryKey(), name: text().notNull(), password: text() });
const tags = pgTable('tag', { id: integer().primaryKey(), name: text().notNull() });
export const books = pgTable('book', {
  id: serial().primaryKey(),
  title: text().notNull(),
  price: numeric().notNull(),
  published: date().notNull(),
  checked: timestamp({ withTimezone: true }).notNull(),
  settings: jsonb().notNull(),
  secret: text(),
  authorId: integer('author_id').notNull(),
});
export const links = pgTable('book_tag', { bookId: integer('book_id').notNull(), tagId: integer('tag_id').notNull() });

/** The same table, with its timestamp as PostgreSQL prints it. */
export const textBooks = pgTable('book', {
  id: serial().primaryKey(),
  title: text().notNull(),
  checked: timestamp({ withTimezone: true, mode: 'string' }).notNull(),
});

const ofBooks = relations(books, ({ one, many }) => ({
  author: one(authors, { fields: [books.authorId], references: [authors.id] }),
  links: many(links),
}));
const ofLinks = relations(links, ({ one }) => ({
  book: one(books, { fields: [links.bookId], references: [books.id] }),
  tag: one(tags, { fields: [links.tagId], references: [tags.id] }),
}));

export const db = drizzle(process.env.DATABASE_URL!, { schema: { authors, tags, books, links, ofBooks, ofLinks } });

export type Author = typeof authors.$inferSelect;
export type Tag = typeof tags.$inferSelect;
export type Book = typeof books.$inferSelect & { author: Author; tags: Tag[] };

export const Id = Int;
export const AuthorById = byId('Author', (id) => db.query.authors.findFirst({ where: eq(authors.id, Number(id)) }));
export const TagById = byId('Tag', (id) => db.query.tags.findFirst({ where: eq(tags.id, Number(id)) }));

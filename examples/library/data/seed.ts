import { database } from './database.js';
import { loans } from './loans.js';
import { members } from './members.js';

/** The account to try the API with. */
export const librarian = { name: 'Ada', email: 'ada@example.org', password: 'quiet in the stacks' };

/** Fills the empty database. */
export async function seed(): Promise<void> {
  database.exec(`
    INSERT INTO shelves (genre) VALUES ('fiction'), ('poetry'), ('science');
    INSERT INTO books (title, author, shelfId, price, acquiredOn) VALUES
      ('On the Origin of Species', 'Charles Darwin', 3, '1250.50', '2009-11-24'),
      ('Emma', 'Jane Austen', 1, '8.99', '2015-12-23'),
      ('Buch der Lieder', 'Heinrich Heine', 2, '14.00', '2018-03-05'),
      ('Der Process', 'Franz Kafka', 1, '11.50', NULL),
      ('Leaves of Grass', 'Walt Whitman', 2, '19.90', '2021-07-04');
  `);
  const member = await members.add(librarian, 'librarian');
  if (member) loans.add(2, member);
}

import pg from 'pg';

const client = new pg.Client(process.env.DATABASE_URL);
await client.connect();

/** The rows of a query, as node-postgres gives them. */
export const sql = async (text) => (await client.query(text)).rows;

/** Fills the database and reads it back, past any ORM. */
export const postgres = {
  key: (number) => number,
  reset: () =>
    sql(`delete from book_tag; delete from book; delete from tag; delete from author;
      alter sequence book_id_seq restart 2; alter sequence author_id_seq restart 3;
      insert into author values (1, 'Ada', 'hash(old)'), (2, 'Bob', 'hash(other)');
      insert into tag values (1, 'one'), (2, 'two'), (3, 'three');
      insert into book values
        (1, 'Dune', 1.50, '2020-01-31', '2021-06-01T10:00:00Z', '{"theme":"dark","columns":2,"plan":"pro"}', 'hush', 1);
      insert into book_tag values (1, 1), (1, 2)`),
  async books() {
    const rows = await sql(`select title, price, published::text, checked, settings, secret, author_id as author,
      array(select tag_id from book_tag where book_id = id order by 1) as tags from book order by id`);
    return rows.map((row) => ({ ...row, checked: row.checked.toISOString() }));
  },
  authors: () => sql('select name, password from author order by id'),
  close: () => client.end(),
};

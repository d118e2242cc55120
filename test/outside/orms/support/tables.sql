create table author (id serial primary key, name text not null, password text);
create table tag (id integer primary key, name text not null);
create table book (
  id serial primary key,
  title text not null,
  price numeric(10, 2) not null,
  published date not null,
  checked timestamptz not null,
  settings jsonb not null,
  secret text,
  author_id integer not null references author
);
create table book_tag (book_id integer references book, tag_id integer references tag, primary key (book_id, tag_id));
-- Prisma has its own names for a join table.
create view "_BookToTag" as select book_id as "A", tag_id as "B" from book_tag;

import { NotFoundError } from 'bindwell';

/** Throws a 404, as in `books.find(id) ?? notFound('book')`. */
export function notFound(what: string): never {
  throw new NotFoundError(`There is no such ${what}.`);
}

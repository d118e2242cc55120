import {
  Controller,
  GetMapping,
  Int,
  ListOf,
  Model,
  ModelAttribute,
  Params,
  PatchMapping,
  PathVariable,
  PostMapping,
  RequestBody,
  type ResolverContext,
  Valid,
} from 'bindwell';
import { books } from '../data/books.js';
import { Shelf, shelves } from '../data/shelves.js';
import { Book, BookDetails } from '../models/book.js';
import type { Member } from '../models/member.js';
import { Search } from '../models/search.js';
import { notFound } from '../not-found.js';
import { CurrentLibrarian } from './current-member.js';
import { apiError, errorResponse } from './errors.js';

class BookPage extends Model({ items: ListOf(Book), page: Int, pages: Int, total: Int }) {}

@Controller('/api', { tags: ['Books'], errorResponse })
export class BookController {
  @GetMapping('/books', { summary: 'Search the catalogue', returns: BookPage })
  @Params({ search: ModelAttribute(Search, Valid()) })
  search(search: Search) {
    return books.search(search);
  }

  @GetMapping('/books/:id', {
    summary: 'Read a book',
    returns: Book,
    responses: { 404: apiError('There is no such book.') },
  })
  @Params({ id: PathVariable(Int) })
  find(id: number) {
    return books.find(id) ?? notFound('book');
  }

  @PostMapping('/books', { summary: 'Add a book', status: 201, returns: Book })
  @Params({ librarian: CurrentLibrarian(), book: RequestBody(BookDetails, Valid()) })
  add(_librarian: Member, book: BookDetails) {
    return books.find(books.add(book));
  }

  // The body is bound onto the stored book: what was not sent stays, `null` clears, and no book is a 404.
  @PatchMapping('/books/:id', { summary: 'Change a book', returns: Book })
  @Params({
    librarian: CurrentLibrarian(),
    id: PathVariable(Int),
    book: RequestBody(BookDetails, Valid(), {
      target: (_, { args }: ResolverContext<{ id: number }>) => books.find(args.id),
    }),
  })
  change(_librarian: Member, _id: number, book: Book) {
    books.update(book);
    return book;
  }

  @GetMapping('/shelves', { summary: 'List the shelves', returns: ListOf(Shelf) })
  listShelves() {
    return shelves.all();
  }
}

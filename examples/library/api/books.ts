import {
  Controller,
  GetMapping,
  Int,
  ListOf,
  Model,
  type Pageable,
  Params,
  PatchMapping,
  PathVariable,
  PostMapping,
  RequestBody,
  Valid,
} from 'bindwell';
import type { Repositories } from '../data/repositories.js';
import { Shelf } from '../data/shelves.js';
import { Book, BookDetails } from '../models/book.js';
import type { Member } from '../models/member.js';
import { search } from '../models/search.js';
import { notFound } from '../not-found.js';
import { CurrentLibrarian } from './resolvers.js';

class BookPage extends Model({ items: ListOf(Book), page: Int, pages: Int, total: Int }) {}

@Controller('/api', { tags: ['Books'] })
export class BookController {
  constructor(readonly data: Repositories) {}

  @GetMapping('/books', { summary: 'Search the catalogue', returns: BookPage })
  @Params(search)
  search(q: string | undefined, paging: Pageable) {
    return this.data.books.search(q, paging);
  }

  @GetMapping('/books/{id}', { summary: 'Read a book', returns: Book, responses: { 404: 'There is no such book.' } })
  @Params({ id: PathVariable(Int, { example: 1 }) })
  find(id: number) {
    return this.data.books.find(id) ?? notFound('book');
  }

  @PostMapping('/books', { summary: 'Add a book', status: 201, returns: Book })
  @Params({ librarian: CurrentLibrarian(), book: RequestBody(BookDetails, Valid()) })
  add(_librarian: Member, book: BookDetails) {
    return this.data.books.find(this.data.books.add(book));
  }

  // The body is bound onto the stored book: what was not sent stays, `null` clears, and no book is a 404.
  @PatchMapping('/books/{id}', { summary: 'Change a book', returns: Book })
  @Params({
    librarian: CurrentLibrarian(),
    id: PathVariable(Int, { example: 1 }),
    book: RequestBody(BookDetails, Valid(), {
      target: (_, { args, controller }) => controller.data.books.find(args.id),
    }),
  })
  change(_librarian: Member, _id: number, book: Book) {
    this.data.books.update(book);
    return book;
  }

  @GetMapping('/shelves', { summary: 'List the shelves', returns: ListOf(Shelf) })
  listShelves() {
    return this.data.shelves.all();
  }
}

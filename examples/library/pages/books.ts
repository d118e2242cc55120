import {
  type BindingResult,
  BindingResultOf,
  Controller,
  DataBinder,
  Decimal,
  Field,
  FileSize,
  FileType,
  GetMapping,
  Int,
  IntersectionType,
  LocalDate,
  Model,
  ModelAttribute,
  Nullable,
  Optional,
  type Pageable,
  Params,
  PathVariable,
  PostMapping,
  RequestParam,
  Valid,
  redirect,
} from 'bindwell';
import { coverTypes } from '../data/covers.js';
import type { Repositories } from '../data/repositories.js';
import { type Book, BookDetails } from '../models/book.js';
import { search } from '../models/search.js';
import { notFound } from '../not-found.js';
import type { Site } from './render.js';

/** Makes the controller of one language. Each has its own form class, since it spells numbers and dates its own way. */
export function bookPages(site: Site, data: Repositories): object {
  const { books, covers, shelves } = data;
  const { tag: locale, dateFormat: format, base } = site.language;

  const Spellings = Model({
    price: Field(Decimal, { locale }),
    acquiredOn: [Field(LocalDate, { locale, format }), Optional(), Nullable()],
  });

  // The form has the rules of the API's class.
  class BookForm extends IntersectionType(BookDetails, Spellings) {
    @FileType(coverTypes) @FileSize(2_000_000) @Optional() picture?: File;
  }

  const showForm = (form: BindingResult, book?: Book) =>
    site.show('book-form', { form, book, shelves: shelves.all(), coverTypes }, form.hasErrors() ? 422 : 200);

  async function finish(id: number, picture: File | undefined) {
    if (picture) await covers.replace(id, picture);
    return redirect(`${base}/books?saved=${id}`);
  }

  @Controller('/books')
  class BookPages {
    readonly data = data;

    @GetMapping()
    @Params({ ...search, saved: RequestParam(Int, { required: false }) })
    list(q: string | undefined, paging: Pageable, saved: number | undefined) {
      return site.show('books', { q, paging, found: books.search(q, paging), saved: saved && books.find(saved) });
    }

    @GetMapping('/new')
    newForm() {
      return showForm(new DataBinder(BookForm).bindingResult);
    }

    // A method that takes the `BindingResult` runs even if there are errors.
    @PostMapping('/new')
    @Params({ book: ModelAttribute(BookForm, Valid()), form: BindingResultOf('book') })
    create(book: BookForm, form: BindingResult) {
      if (form.hasErrors()) return showForm(form);
      return finish(books.add(book), book.picture);
    }

    @GetMapping('/{id}/edit')
    @Params({ id: PathVariable(Int) })
    editForm(id: number) {
      const book = books.find(id) ?? notFound('book');
      return showForm(new DataBinder(Object.assign(new BookForm(), book)).bindingResult, book);
    }

    @PostMapping('/{id}/edit')
    @Params({
      id: PathVariable(Int),
      book: ModelAttribute(BookForm, Valid(), { target: (_, { args }) => books.find(args.id) }),
      form: BindingResultOf('book'),
    })
    edit(id: number, book: Book & BookForm, form: BindingResult) {
      if (form.hasErrors()) return showForm(form, book);
      books.update(book);
      return finish(id, book.picture);
    }
  }

  return new BookPages();
}

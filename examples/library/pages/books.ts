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
import { BookDetails } from '../models/book.js';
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

  /** A form that holds a stored book, or an empty one if there is no id. */
  const load = (id: number | undefined) =>
    Object.assign(new BookForm(), id === undefined ? {} : (books.find(id) ?? notFound('book')));
  const showForm = (form: BindingResult) => site.show('book-form', { form, shelves: shelves.all(), coverTypes });

  @Controller('/books')
  class BookPages {
    readonly data = data;

    @GetMapping()
    @Params({ ...search, saved: RequestParam(Int, { required: false }) })
    list(q: string | undefined, paging: Pageable, saved: number | undefined) {
      return site.show('books', { q, paging, found: books.search(q, paging), saved: saved && books.find(saved) });
    }

    @GetMapping(['/new', '/{id}/edit'])
    @Params({ id: PathVariable(Int, { required: false }) })
    edit(id: number | undefined) {
      return showForm(new DataBinder(load(id)).bindingResult);
    }

    // A method that takes the `BindingResult` runs even if there are errors.
    @PostMapping(['/new', '/{id}/edit'])
    @Params({
      id: PathVariable(Int, { required: false }),
      book: ModelAttribute(BookForm, Valid(), { target: (_, { args }) => load(args.id) }),
      form: BindingResultOf('book'),
    })
    async save(id: number | undefined, book: BookForm, form: BindingResult) {
      if (form.hasErrors()) return showForm(form);
      if (id === undefined) id = books.add(book);
      else books.update({ ...book, id });
      if (book.picture) await covers.replace(id, book.picture);
      return redirect(`${base}/books?saved=${id}`);
    }
  }

  return new BookPages();
}

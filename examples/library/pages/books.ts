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
  Params,
  PathVariable,
  PostMapping,
  RequestParam,
  type ResolverContext,
  Valid,
} from 'bindwell';
import { books } from '../data/books.js';
import { coverTypes, covers } from '../data/covers.js';
import { shelves } from '../data/shelves.js';
import { type Book, BookDetails } from '../models/book.js';
import { Search } from '../models/search.js';
import { notFound } from '../not-found.js';
import type { Language } from './languages.js';
import { pagesIn } from './render.js';

/** Makes the controller of one language. Each has its own form class, since it spells numbers and dates its own way. */
export function bookPages(language: Language): object {
  const { options, render, redirect } = pagesIn(language);
  const { tag: locale, dateFormat: format } = language;

  const Spellings = Model({
    price: Field(Decimal, { locale }),
    acquiredOn: [Field(LocalDate, { locale, format }), Optional(), Nullable()],
  });

  // The form has the rules of the API's class.
  class BookForm extends IntersectionType(BookDetails, Spellings) {
    @FileType(coverTypes) @FileSize(2_000_000) @Optional() picture?: File;
  }

  const showForm = (form: BindingResult, book?: Book) =>
    render('book-form', { form, book, shelves: shelves.all(), coverTypes }, form.hasErrors() ? 422 : 200);

  async function finish(id: number, picture: File | undefined) {
    if (picture) await covers.replace(id, picture);
    return redirect(`/books?saved=${id}`);
  }

  @Controller(`${language.base}/books`, options)
  class BookPages {
    @GetMapping()
    @Params({ search: ModelAttribute(Search, Valid()), saved: RequestParam(Int, { required: false }) })
    list(search: Search, saved: number | undefined) {
      return render('books', { search, found: books.search(search), saved: saved && books.find(saved) });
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

    @GetMapping('/:id/edit')
    @Params({ id: PathVariable(Int) })
    editForm(id: number) {
      const book = books.find(id) ?? notFound('book');
      return showForm(new DataBinder(Object.assign(new BookForm(), book)).bindingResult, book);
    }

    @PostMapping('/:id/edit')
    @Params({
      id: PathVariable(Int),
      book: ModelAttribute(BookForm, Valid(), {
        target: (_, { args }: ResolverContext<{ id: number }>) => books.find(args.id),
      }),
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

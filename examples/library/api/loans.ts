import { Controller, GetMapping, ListOf, Params, PostMapping, RequestBody, RequestError, Valid } from 'bindwell';
import type { Repositories } from '../data/repositories.js';
import { BookReturned, Loan, NewLoan } from '../models/loan.js';
import type { Member } from '../models/member.js';
import { notFound } from '../not-found.js';
import { CurrentMember, Signed } from './resolvers.js';

@Controller('/api', { tags: ['Loans'] })
export class LoanController {
  constructor(readonly data: Repositories) {}

  @GetMapping('/loans', { summary: 'List your loans', returns: ListOf(Loan) })
  @Params({ me: CurrentMember() })
  list(me: Member) {
    return this.data.loans.of(me);
  }

  @PostMapping('/loans', {
    summary: 'Borrow a book',
    status: 201,
    returns: Loan,
    responses: { 404: 'There is no such book.', 409: 'The book is on loan.' },
  })
  @Params({ me: CurrentMember(), wanted: RequestBody(NewLoan, Valid()) })
  borrow(me: Member, wanted: NewLoan) {
    const book = this.data.books.find(wanted.bookId) ?? notFound('book');
    const loan = this.data.loans.add(book.id, me);
    if (!loan) throw new RequestError(409, 'OnLoan', `The book is on loan until ${book.dueOn}.`);
    return loan;
  }

  // Arguments are resolved in order, so a body is parsed only once its signature has passed.
  @PostMapping('/webhooks/returns', { summary: 'The drop box reports a returned book', status: 204 })
  @Params({ bytes: RequestBody(Buffer), signed: Signed(), event: RequestBody(BookReturned, Valid()) })
  bookReturned(_bytes: Buffer, _signed: void, event: BookReturned) {
    this.data.loans.end(event.loanId);
  }
}

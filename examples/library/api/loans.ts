import {
  Controller,
  Field,
  GetMapping,
  Int,
  ListOf,
  Model,
  Params,
  PostMapping,
  RequestBody,
  RequestError,
  Valid,
} from 'bindwell';
import type { Repositories } from '../data/repositories.js';
import { Loan } from '../models/loan.js';
import type { Member } from '../models/member.js';
import { notFound } from '../not-found.js';
import { CurrentMember } from './current-member.js';

class NewLoan extends Model({ bookId: Field(Int, { example: 1 }) }) {}

@Controller('/api/loans', { tags: ['Loans'] })
export class LoanController {
  constructor(readonly data: Repositories) {}

  @GetMapping('', { summary: 'List your loans', returns: ListOf(Loan) })
  @Params({ me: CurrentMember() })
  list(me: Member) {
    return this.data.loans.of(me);
  }

  @PostMapping('', {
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
}

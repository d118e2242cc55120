import {
  Controller,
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
import { books } from '../data/books.js';
import { loans } from '../data/loans.js';
import { Loan } from '../models/loan.js';
import type { Member } from '../models/member.js';
import { notFound } from '../not-found.js';
import { CurrentMember } from './current-member.js';
import { apiError, errorResponse } from './errors.js';

class NewLoan extends Model({ bookId: Int }) {}

@Controller('/api/loans', { tags: ['Loans'], errorResponse })
export class LoanController {
  @GetMapping('', { summary: 'List your loans', returns: ListOf(Loan) })
  @Params({ me: CurrentMember() })
  list(me: Member) {
    return loans.of(me);
  }

  @PostMapping('', {
    summary: 'Borrow a book',
    status: 201,
    returns: Loan,
    responses: { 404: apiError('There is no such book.'), 409: apiError('The book is on loan.') },
  })
  @Params({ me: CurrentMember(), wanted: RequestBody(NewLoan, Valid()) })
  borrow(me: Member, wanted: NewLoan) {
    const book = books.find(wanted.bookId) ?? notFound('book');
    const loan = loans.add(book.id, me);
    if (!loan) throw new RequestError(409, 'OnLoan', `The book is on loan until ${book.dueOn}.`);
    return loan;
  }
}

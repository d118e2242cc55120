import { Field, Int, LocalDate, Model, Valid } from 'bindwell';
import { Book } from './book.js';
import { Member } from './member.js';

/** A book that is out. */
export class Loan extends Model({ id: Int, book: [Book, Valid()], member: Member, dueOn: LocalDate }) {}

export class NewLoan extends Model({ bookId: Field(Int, { example: 1 }) }) {}

/** What the drop box reports. */
export class BookReturned extends Model({ loanId: Int }) {}

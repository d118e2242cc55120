import { Field, Int, LocalDate, RequiredByDefault, Valid } from 'bindwell';
import { Book } from './book.js';
import { Member } from './member.js';

/** A book that is out. */
@RequiredByDefault()
export class Loan {
  @Field(Int) id!: number;
  @Field(Book) @Valid() book!: Book;
  @Field(Member) member!: Member;
  @Field(LocalDate) dueOn!: string;
}

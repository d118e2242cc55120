import {
  Decimal,
  Digits,
  Field,
  Int,
  Length,
  LocalDate,
  NotBlank,
  Nullable,
  OmitType,
  Optional,
  PastOrPresent,
  PositiveOrZero,
  RequiredByDefault,
} from 'bindwell';
import { Shelf, ShelfById } from '../data/shelves.js';
import { NoControlCharacters } from './rules.js';

/** What a librarian can set. A request cannot reach any other field of a book. */
@RequiredByDefault()
export class BookDetails {
  @Field(String, { trim: true }) @NotBlank() @NoControlCharacters @Length({ max: 200 }) title!: string;
  @Field(String, { trim: true }) @NotBlank() @NoControlCharacters @Length({ max: 100 }) author!: string;
  @Field(ShelfById) shelf!: Shelf;
  @Field(Decimal, { description: 'In euros.' }) @PositiveOrZero() @Digits({ integer: 5, fraction: 2 }) price!: string;
  @Field(LocalDate) @PastOrPresent() @Optional() @Nullable() acquiredOn?: string | null;
}

/** A book as it is stored and shown. */
@RequiredByDefault()
export class Book extends OmitType(BookDetails, ['shelf']) {
  @Field(Int) id!: number;
  @Field(Shelf) shelf!: Shelf;
  @Field(String, { description: 'The name of a picture under /covers/.' }) @Nullable() cover!: string | null;
  @Field(LocalDate, { description: 'Set while the book is on loan.' }) @Nullable() dueOn!: string | null;
}

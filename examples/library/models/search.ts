import { Field, Int, Length, Range, RequiredByDefault } from 'bindwell';

/** The query string of a list of books. */
@RequiredByDefault()
export class Search {
  @Field(String, { trim: true, description: 'Part of a title or an author.' }) @Length({ max: 100 }) q = '';
  @Field(Int) @Range({ min: 1, max: 10_000 }) page = 1;
  @Field(Int) @Range({ min: 1, max: 100 }) size = 10;
}

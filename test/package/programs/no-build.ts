// Node runs this file as it is.
import {
  Field,
  Int,
  ListOf,
  LocalDate,
  Min,
  Model,
  NotBlank,
  Optional,
  PartialType,
  Valid,
  createBinder,
} from 'bindwell';

class Search extends Model({
  q: [String, NotBlank()],
  page: [Field(Int, { default: 1 }), Min(1)],
  since: [LocalDate, Optional()],
  or: [
    Field(
      ListOf(() => Search),
      { default: [] },
    ),
    Valid(),
  ],
}) {}

const offsetOf = ({ page }: Search): number => (page - 1) * 20;
const bind = createBinder(Search, Valid());

console.log(
  offsetOf(bind(new URLSearchParams('q=cats&page=3')).throwIfErrors()),
  bind({ q: 'cats', or: [{}] })
    .fieldErrors.map(({ field, code }) => `${field} ${code}`)
    .join(),
  createBinder(PartialType(Search), Valid())({}).errorCount,
);

import { Length, Pageable, RequestParam } from 'bindwell';

const description = 'Part of a title or an author.';

/** The arguments of a list of books. */
export const search = {
  q: RequestParam(String, Length({ max: 100 }), { required: false, trim: true, description }),
  paging: Pageable({ sort: ['title', 'author'], size: 10, maxSize: 100 }),
};

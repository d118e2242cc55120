import { BookController } from './api/books.js';
import { DocsController } from './api/docs.js';
import { ApiErrors } from './api/errors.js';
import { LoanController } from './api/loans.js';
import { MemberController } from './api/members.js';
import { repositories as data } from './data/repositories.js';
import { bookPages } from './pages/books.js';
import type { Site } from './pages/render.js';
import { SharedPages } from './pages/shared.js';
import { SignUpPages } from './pages/sign-up.js';

/** The JSON API, and its options for `mount`. A controller knows neither host, so both mount the same ones. */
export const apiControllers = (): object[] => [
  new BookController(data),
  new MemberController(data),
  new LoanController(data),
  { advice: [new ApiErrors()] },
];

/** What is the same in every language, with the description of the routes in `api`. */
export const sharedControllers = (api: object): object[] => [new SharedPages(data), new DocsController(api)];

/** The pages of one language, and their options. */
export const pageControllers = (site: Site): object[] => [
  bookPages(site, data),
  new SignUpPages(site, data),
  site.options,
];

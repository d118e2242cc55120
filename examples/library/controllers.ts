import { BookController } from './api/books.js';
import { DocsController } from './api/docs.js';
import { LoanController } from './api/loans.js';
import { MemberController } from './api/members.js';
import { WebhookController } from './api/webhooks.js';
import { AssetController } from './pages/assets.js';
import { bookPages } from './pages/books.js';
import { HomeController } from './pages/home.js';
import { languages } from './pages/languages.js';
import { signUpPages } from './pages/sign-up.js';

/** The JSON API. A controller knows neither host, so both mount the same ones. */
export const apiControllers = (): object[] => [
  new BookController(),
  new MemberController(),
  new LoanController(),
  new WebhookController(),
];

/** The pages, and the description of the routes in `api`. */
export const siteControllers = (api: object): object[] => [
  ...languages.flatMap((language) => [bookPages(language), signUpPages(language)]),
  new HomeController(),
  new AssetController(),
  new DocsController(api),
];

import { mount, problems } from 'bindwell/express';
import express, { type Express, Router } from 'express';
import { apiControllers, siteControllers } from './controllers.js';

/** The library on Express. Any `others` are served and described beside its API. */
export function createExpressApp(...others: object[]): Express {
  const api = Router();
  mount(api, ...apiControllers(), ...others);

  const app = express().use(api);
  mount(app, ...siteControllers(api));
  return app.use(problems());
}

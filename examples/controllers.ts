import { UserController } from './spring/form-and-json.js';
import { MemberController } from './spring/init-binder.js';
import { PasswordController } from './spring/password-confirmation.js';
import { FormController } from './spring/run-time-fields.js';
import { LoginController } from './spring/several-patterns.js';
import { WebhookController } from './webhooks/controller.js';

/** A controller knows neither host, so both apps mount these. */
export const createControllers = (): object[] => [
  new WebhookController(),
  new UserController(),
  new MemberController(),
  new PasswordController(),
  new FormController(),
  new LoginController(),
];

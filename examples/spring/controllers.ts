import { UserController } from './form-and-json.js';
import { MemberController } from './init-binder.js';
import { OwnerController } from './owners.js';
import { PasswordController } from './password-confirmation.js';
import { FormController } from './run-time-fields.js';
import { LoginController } from './several-patterns.js';

/** The examples in this folder that have routes. */
export const springControllers = (): object[] => [
  new OwnerController([
    { id: 1, name: 'Ada', city: 'London' },
    { id: 2, name: 'Grace', city: null },
  ]),
  new UserController(),
  new MemberController(),
  new PasswordController(),
  new FormController(),
  new LoginController(),
];

// Runs in the browser: it checks the form with the server's class and the server's messages.
import { Valid, createBinder, createValidator } from 'bindwell';
import { SignUpForm } from '../../models/member.js';

function checkWhileTyping(form: HTMLFormElement): void {
  const locale = document.documentElement.lang;
  const validator = createValidator({ messages: { [locale]: JSON.parse(form.dataset.messages ?? '{}') } });
  const bind = createBinder(SignUpForm, Valid(), { validator, locale });
  const inputs = [...form.querySelectorAll('input')];

  function check(input: HTMLInputElement): void {
    const error = bind(new FormData(form)).getFieldError(input.name);
    input.ariaInvalid = String(error !== undefined);
    document.getElementById(`${input.id}-error`)?.replaceChildren(error?.message ?? '');
  }

  // A message appears once a field is left, and goes as soon as the field is right.
  for (const input of inputs) {
    input.addEventListener('change', () => check(input));
    input.addEventListener('input', () => input.ariaInvalid === 'true' && check(input));
  }
  form.addEventListener('submit', (event) => {
    inputs.forEach(check);
    const firstWrong = inputs.find(({ ariaInvalid }) => ariaInvalid === 'true');
    if (firstWrong) event.preventDefault();
    firstWrong?.focus();
  });
}

for (const form of document.forms) checkWhileTyping(form);

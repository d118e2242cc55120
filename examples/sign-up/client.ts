import { Valid, createBinder } from 'bindwell';
import { SignUp } from './form.js';
import { messageFor } from './messages.js';

const form = document.forms[0]!;
const bindSignUp = createBinder(SignUp, Valid(), { locale: navigator.languages.join(',') });

/** Shows the messages of some fields, and tells whether the whole form is valid. */
function check(isShown: (input: HTMLInputElement) => boolean): boolean {
  const result = bindSignUp(new FormData(form));
  for (const input of [...form.querySelectorAll<HTMLInputElement>('[aria-describedby]')].filter(isShown)) {
    const message = document.getElementById(`${input.name}-message`)!;
    message.textContent = messageFor(result, input.name);
    message.lang = result.locale;
    input.ariaInvalid = String(message.textContent !== '');
  }
  return !result.hasErrors();
}

const nameOf = ({ target }: Event): string => (target as HTMLInputElement).name;

// A message appears once a field is left, and goes as soon as the field is right.
form.addEventListener('change', (event) => check(({ name }) => name === nameOf(event)));
form.addEventListener('input', (event) =>
  check(({ name, ariaInvalid }) => name === nameOf(event) && ariaInvalid === 'true'),
);
form.addEventListener('submit', (event) => {
  if (check(() => true)) return;
  event.preventDefault();
  form.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
});

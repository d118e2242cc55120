import type { BindingResult } from 'bindwell';
import { type SignUp, topics } from './form.js';
import { messageFor } from './messages.js';

/** Everything that came from the request goes through this, messages included. */
const escape = (value: unknown): string =>
  String(value ?? '').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

const topicNames = { express: 'Express', koa: 'Koa', spring: 'Spring', openapi: 'OpenAPI' };

const layout = (title: string, content: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/sign-up/style.css">
<main>${content}</main>
</html>`;

/** The form: empty, or with what was typed and a message by each field that is wrong. */
export function formPage(result?: BindingResult<SignUp>): string {
  const message = (field: string): string =>
    `<p class="message" id="${field}-message" lang="${result?.locale ?? 'en'}" aria-live="polite">${escape(result && messageFor(result, field))}</p>`;
  const named = (field: string): string =>
    `name="${field}" aria-describedby="${field}-message" aria-invalid="${result?.hasFieldErrors(`${field}*`) ?? false}"`;
  const input = (field: string, label: string, attributes: string): string => `<div class="field">
    <label for="${field}">${label}</label>
    <input id="${field}" ${named(field)} ${attributes}>${message(field)}</div>`;
  const typed = (field: string): string => `value="${escape(result?.getFieldValue(field))}"`;
  const box = (field: string, value: string, label: string, isTicked: unknown): string =>
    `<label class="choice"><input type="checkbox" ${named(field)} value="${value}" ${isTicked ? 'checked' : ''}> ${label}</label>`;
  return layout(
    'Sign up',
    `<h1>Sign up</h1>
    <p class="lead">One class checks this form, in the page and on the server.</p>
    <form method="post" action="/sign-up" enctype="multipart/form-data" novalidate>
      ${input('name', 'Name', `autocomplete="name" ${typed('name')}`)}
      ${input('email', 'E-mail', `type="email" autocomplete="email" ${typed('email')}`)}
      ${input('birthday', 'Date of birth', `type="date" ${typed('birthday')}`)}
      <fieldset class="field"><legend>Topics</legend><input type="hidden" name="_topics">
        <div class="choices">${topics.map((topic) => box('topics', topic, topicNames[topic], result?.target.topics?.includes(topic))).join('')}</div>
        ${message('topics')}</fieldset>
      ${input('picture', `Picture <small>${result?.target.picture ? 'please choose it again' : 'optional, up to 1 MB'}</small>`, 'type="file" accept="image/*"')}
      <div class="field"><input type="hidden" name="_terms">
        ${box('terms', 'on', 'I accept the terms', result?.target.terms)}${message('terms')}</div>
      <button>Create account</button>
    </form>
    <script type="module" src="/sign-up/client.js"></script>`,
  );
}

export const welcomePage = ({ name, email, picture }: SignUp): string =>
  layout(
    'Welcome',
    `<h1>Welcome, ${escape(name)}</h1>
    <p class="lead">We would write to ${escape(email)}${picture ? `, and keep ${escape(picture.name)}` : ''}. This example stores nothing.</p>
    <a href="/sign-up">Back to the form</a>`,
  );

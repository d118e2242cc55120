import { refuseUnknownOptions } from '../../core/declaration-error.js';

/** A page to render with the host's template engine. `view` makes one. */
export class View {
  /** Keeps the compiler from taking other objects with these members for a view. */
  declare protected readonly isView: never;

  constructor(
    readonly name: string,
    readonly model: object,
    readonly status: number | undefined,
  ) {}
}

/** Whether a number is the status of a final answer. */
export const isStatus = (status: number): boolean => Number.isInteger(status) && status >= 200 && status <= 999;

/** A controller's answer that renders the template `name` with `model`, through `res.render` or `ctx.render`. */
export function view(name: string, model: object = {}, options: { readonly status?: number } = {}): View {
  if (typeof name !== 'string' || name === '')
    throw new TypeError("view takes a template's name: view('edit', { owner }).");
  refuseUnknownOptions('view', options, ['status']);
  const { status } = options;
  if (status !== undefined && !isStatus(status))
    throw new TypeError("A view's status must be an HTTP status, such as 422.");
  return new View(name, model, status);
}

/** What a URL cannot hold as it is. A browser would read a backslash as a slash, and drop a tab or a line break. */
const NOT_IN_URL = /[^\w!#$%&'()*+,./:;=?@[\]~-]+|%(?![\da-f]{2})/gi;

const percentEncoded = (text: string): string =>
  Array.from(new TextEncoder().encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');

/** A `Response` that redirects to a path or a URL. Characters that a URL cannot hold are percent-encoded. */
export function redirect(location: string | URL, status = 303): Response {
  if (typeof location !== 'string' && !(location instanceof URL))
    throw new TypeError("redirect takes a path or a URL: redirect('/owners/1').");
  if (![300, 301, 302, 303, 307, 308].includes(status))
    throw new TypeError("A redirect's status must be 300, 301, 302, 303, 307 or 308.");
  return new Response(null, { status, headers: { Location: String(location).replace(NOT_IN_URL, percentEncoded) } });
}

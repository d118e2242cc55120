import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BindOptions } from 'bindwell';
import { Eta } from 'eta';
import { dataFolder } from '../config.js';
import { type Language, languages, validator } from './languages.js';

// Eta escapes whatever `<%= %>` writes. That includes messages, which can quote what was typed.
const eta = new Eta({ views: fileURLToPath(new URL('templates', import.meta.url)), cache: true });

const headers = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': "default-src 'self'; img-src 'self' data:; form-action 'self'; frame-ancestors 'none'",
};

/** What a controller needs to answer with pages in one language. */
export function pagesIn(language: Language) {
  const { tag, base } = language;
  const euros = new Intl.NumberFormat(tag, { style: 'currency', currency: 'EUR' });
  const days = new Intl.DateTimeFormat(tag, { dateStyle: 'medium', timeZone: 'UTC' });
  const shared = {
    language,
    languages,
    t: (key: string, ...args: unknown[]) => validator.message(key, { args, locale: tag }),
    price: (amount: string) => euros.format(Number(amount)),
    day: (isoDay: string) => days.format(new Date(isoDay)),
  };
  const html = (template: string, data: object) => eta.render(template, { ...shared, ...data });

  const options: BindOptions = {
    validator,
    locale: () => tag,
    uploads: { directory: join(dataFolder, 'uploads') },
    // For errors that no form can show, such as a book that does not exist.
    errorResponse: { contentType: 'text/html', body: ({ status }) => html('error', { status }) },
  };

  return {
    options,
    render: (template: string, data: object, status = 200) => new Response(html(template, data), { status, headers }),
    /** After a POST, so that reloading the next page does not send the form again. */
    redirect: (path: string) => new Response(null, { status: 303, headers: { Location: base + path } }),
  };
}

import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BindingResult, ExceptionHandler, RequestError, view } from 'bindwell';
import { Eta } from 'eta';
import { dataFolder } from '../config.js';
import { type Language, languages, messages, validator } from './languages.js';

export const templates = fileURLToPath(new URL('templates', import.meta.url));

// Eta escapes whatever `<%= %>` writes. That includes messages, which can quote what was typed.
const eta = new Eta({ views: templates, cache: true });

/** The template engine of both hosts. */
export const render = (template: string, model: object): string => eta.render(basename(template), model);

export const pageHeaders = {
  'Content-Security-Policy': "default-src 'self'; img-src 'self' data:; form-action 'self'; frame-ancestors 'none'",
};

type Model = { form?: BindingResult; [name: string]: unknown };

/** The pages of one language. It is their advice too, for errors that no form can show, such as a missing book. */
export class Site {
  constructor(readonly language: Language) {}

  /** The options to mount the pages with. */
  get options() {
    const uploads = { directory: join(dataFolder, 'uploads') };
    return { validator, locale: () => this.language.tag, uploads, advice: [this] };
  }

  /** A page, which is a 422 if its form has errors. */
  show(template: string, model: Model = {}, status = model.form?.hasErrors() ? 422 : 200) {
    const { language } = this;
    const locale = language.tag;
    const shared = {
      language,
      languages,
      messages: messages[locale],
      t: (key: string, ...args: unknown[]) => validator.message(key, { args, locale }),
      price: (amount: string) => Number(amount).toLocaleString(locale, { style: 'currency', currency: 'EUR' }),
      day: (day: string) => new Date(day).toLocaleDateString(locale, { dateStyle: 'medium', timeZone: 'UTC' }),
    };
    return view(template, { ...shared, ...model }, { status });
  }

  @ExceptionHandler(RequestError)
  refused({ status }: RequestError) {
    return this.show('error', { status }, status);
  }
}

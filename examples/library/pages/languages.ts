import { readFileSync } from 'node:fs';
import { createValidator, parseProperties } from 'bindwell';

/** One language of the pages. */
export interface Language {
  readonly tag: string;
  readonly name: string;
  /** What its paths start with. */
  readonly base: string;
  readonly dateFormat: string;
}

export const languages: readonly Language[] = [
  { tag: 'en', name: 'English', base: '', dateFormat: 'd MMM yyyy' },
  { tag: 'de', name: 'Deutsch', base: '/de', dateFormat: 'dd.MM.yyyy' },
];

const bundleOf = (tag: string) =>
  parseProperties(readFileSync(new URL(`messages/${tag}.properties`, import.meta.url), 'utf8'));

/** Labels, error messages and all other text of the pages, by language. */
export const messages = Object.fromEntries(languages.map(({ tag }) => [tag, bundleOf(tag)]));

export const validator = createValidator({ messages });

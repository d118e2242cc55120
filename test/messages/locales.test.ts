import { describe, expect, it } from 'vitest';
import { builtInBundles } from '../../src/messages/locales/index.js';

type Bundle = Readonly<Record<string, string>>;

const english: Bundle = builtInBundles.en!;
const translations: [string, Bundle][] = Object.entries(builtInBundles).filter(([tag]) => tag !== 'en');

const placeholdersByKey = (bundle: Bundle) =>
  Object.fromEntries(Object.entries(bundle).map(([key, text]) => [key, (text.match(/\{[^{}]*\}/g) ?? []).toSorted()]));

describe('the built-in bundles', () => {
  it('cover ten locales, with English first and simplified Chinese before traditional', () => {
    expect(Object.keys(builtInBundles)).toEqual(['en', 'zh-CN', 'zh-TW', 'ja', 'ko', 'de', 'fr', 'es', 'pt-BR', 'ru']);
  });
});

describe.each(translations)('the %s bundle', (_tag, bundle) => {
  it('has the same keys as English, in the same order', () => {
    expect(Object.keys(bundle)).toEqual(Object.keys(english));
  });

  it('has the same placeholders as English in every message', () => {
    expect(placeholdersByKey(bundle)).toEqual(placeholdersByKey(english));
  });

  it('leaves no message in English', () => {
    const englishTexts = new Set(Object.values(english));
    expect(Object.entries(bundle).filter(([, text]) => englishTexts.has(text))).toEqual([]);
  });

  it('leaves no message blank', () => {
    expect(Object.entries(bundle).filter(([, text]) => text.trim() === '')).toEqual([]);
  });
});

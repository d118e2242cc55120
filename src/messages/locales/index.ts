import { de } from './de.js';
import { type BuiltInBundle, en } from './en.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { ja } from './ja.js';
import { ko } from './ko.js';
import { ptBR } from './pt-br.js';
import { ru } from './ru.js';
import { zhCN } from './zh-cn.js';
import { zhTW } from './zh-tw.js';

// The browser build has a module of its own in the place of this one: see scripts/browser/messages.js.

/** The built-in messages by locale. The translations from English are model-written. */
export const builtInBundles: Readonly<Record<string, BuiltInBundle>> = {
  en,
  'zh-CN': zhCN,
  'zh-TW': zhTW,
  ja,
  ko,
  de,
  fr,
  es,
  'pt-BR': ptBR,
  ru,
};

// Makes a module of the browser build from its JavaScript. The results are the same as on a server, but more of the
// code can be dropped from a bundle that does not use it.
import { transform } from 'esbuild';
import { markPure } from '../mark-pure.js';
import { LOCALES, messageEffects } from './messages.js';
import { loaderOf, loadingEffects, optionalParts } from './optional-parts.js';

/** Most bundlers fill in `process.env.NODE_ENV`. Where none has, reading it throws. */
const HAS_NODE_ENV =
  '/* @__PURE__ */ (() => { try { return process.env.NODE_ENV !== ""; } catch { return false; } })()';
const IS_DEVELOPMENT = `(${HAS_NODE_ENV} && process.env.NODE_ENV !== "production")`;

/**
 * Puts what a bundler can work out in the place of two calls, so that it drops the branches behind them and all that
 * only those refer to. A page generates no code, and one that is built for production gives no warnings.
 */
async function withAnswers(code) {
  const answered = code
    .replace(/(?<!function )\bgeneratesCode\(\)/g, 'false')
    .replace(/(?<!function )\bgivesWarnings\(\)/g, IS_DEVELOPMENT);
  return answered === code ? code : (await transform(answered, { minifySyntax: true })).code;
}

/** Takes and gives the JavaScript of the module at `path`. */
export async function forBrowser(path, code) {
  if (path === LOCALES) return "export { builtInBundles } from '#messages';";
  const isHere = (declaration) => declaration.path === path;
  const effects = [...messageEffects, ...loadingEffects].filter(isHere);
  const imports = effects
    .filter(({ from }) => from !== path)
    .map((effect) => `import { ${effect.imports} } from ${JSON.stringify(effect.from)};\n`);
  return markPure([...new Set(imports), await withAnswers(code)].join(''), {
    effectsOf: (name) => effects.filter((effect) => effect.name === name).map((effect) => effect.code),
    loaderOf: (name) => (optionalParts.some((part) => isHere(part) && part.name === name) ? loaderOf(name) : undefined),
  });
}

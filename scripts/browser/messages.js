// Lays out the built-in messages for the browser build, in two modules of which a bundler takes one as #messages. The
// usual one has them all, since a program may name any key. In the lean one, those of a rule or a type are added as its
// export gets its value, so they are dropped with it. A key that nothing claims is in every bundle.
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { declarationOf, declarationsIn } from './declarations.js';

/** The module that #messages takes the place of. */
export const LOCALES = resolve('src/messages/locales/index.ts');

const { outputFiles } = await build({ entryPoints: [LOCALES], bundle: true, format: 'esm', write: false });
const { builtInBundles } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
const allKeys = Object.keys(builtInBundles.en);

/** A key and those below it, such as `Size` and `Size.atLeast`. */
const family = (name) => allKeys.filter((key) => key.split('.')[0] === name);

/** These are also reported with no such rule in use: for a required field, and for a code that no bundle has. */
const UNCLAIMED = ['NotNull', 'Check'];

/** A rule claims the family of its own name. These claim other keys. */
const OTHER_CLAIMS = {
  Url: family('URL'),
  CodePointLength: family('Length'),
  Int: ['typeMismatch.range'],
  LocalDate: ['typeMismatch.LocalDate'],
  LocalTime: ['typeMismatch.LocalTime', 'typeMismatch.timeFormat'],
  LocalDateTime: ['typeMismatch.LocalDateTime'],
  Duration: ['typeMismatch.Duration'],
  NotFoundError: ['NotFound'],
  invalidProblem: ['MethodArgumentNotValid'],
};

const claims = [
  ...declarationsIn('constraints')
    .filter(({ name }) => allKeys.includes(name) && !UNCLAIMED.includes(name))
    .map((rule) => ({ ...rule, keys: family(rule.name) })),
  ...Object.entries(OTHER_CLAIMS).map(([name, keys]) => ({ ...declarationOf(name), keys })),
];

/** The keys once, and then the texts of each locale in their order. */
function addition(keys) {
  const rows = [keys, ...Object.values(builtInBundles).map((bundle) => keys.map((key) => bundle[key]))];
  if (rows.flat().some((text) => text.includes('|'))) throw new Error(`A message among ${keys} has the separator |.`);
  return `addMessages(${rows.map((row) => JSON.stringify(row.join('|')))})`;
}

const adderOf = (name) => `addMessagesOf${name}`;

/** For each declaration that claims keys: the `code` that adds them, which calls what it `imports` from a module. */
export const messageEffects = claims.map(({ path, name }) => ({
  path,
  name,
  code: `${adderOf(name)}()`,
  imports: adderOf(name),
  from: '#messages',
}));

const messagesModule = (keptKeys, adderBody) => `
const bundles = ${JSON.stringify(Object.fromEntries(Object.keys(builtInBundles).map((tag) => [tag, {}])))};
function addMessages(keys, ...texts) {
  Object.values(bundles).forEach((bundle, locale) =>
    texts[locale].split('|').forEach((text, index) => (bundle[keys.split('|')[index]] = text)),
  );
  return bundles;
}
export const builtInBundles = /* @__PURE__ */ ${addition(keptKeys)};
${claims.map(({ name, keys }) => `export function ${adderOf(name)}() {${adderBody(keys)}}`).join('\n')}
`;

const unclaimedKeys = allKeys.filter((key) => !claims.some(({ keys }) => keys.includes(key)));

/** The code of the two modules, by the condition that chooses each. */
export const messagesModules = {
  'bindwell-lean': messagesModule(unclaimedKeys, addition),
  default: messagesModule(allKeys, () => ''),
};

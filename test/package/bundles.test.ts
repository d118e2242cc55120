import { buildSync } from 'esbuild';
import { describe, expect, inject, test } from 'vitest';
import { createProject } from '../support/consumer.js';

const { folder } = inject('installed');
const project = createProject(folder);

const LOCALES = ['en', 'zh-CN', 'zh-TW', 'ja', 'ko', 'de', 'fr', 'es', 'pt-BR', 'ru'];

/** With `import * as`, a bundler keeps only the members that the program names. */
const withImport = (program) => `import * as b from 'bindwell';\n${program}`;

function build(program, options) {
  const stdin = { contents: withImport(program), loader: 'ts', resolveDir: folder };
  const usual = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
  return buildSync({ stdin, ...usual, ...options });
}

const bundled = (program, options) => build(program, options).outputFiles[0].text;

const UNNEEDED = /\/src\/(?:web|binding\/(?:drafts|generated)|validation\/generate|json-schema|definitions)/;

const AS_IN_A_PAGE = 'delete globalThis.process;';

let files = 0;

async function run(code) {
  const name = `bundles/${files++}.js`;
  project.write(name, code);
  return JSON.parse(await project.node(name));
}

/** What a program prints in a bundle for the browser, which must be what it prints unbundled under Node. */
async function printedEverywhere(program) {
  const [inBundle, underNode] = await Promise.all([`${AS_IN_A_PAGE}${bundled(program)}`, withImport(program)].map(run));
  expect(inBundle).toEqual(underNode);
  return inBundle;
}

const REPORT = `const report = (result) => console.log(JSON.stringify(result.allErrors.map((e) => [e.field, e.code, e.message])));`;

/** A program that binds `sent` to a field `x`, and prints its messages in every locale. */
const bindingX = (annotations, sent) => `
  const Form = b.defineModel(class Form {}, { x: [${annotations}] });
  const bind = b.createBinder(Form, b.Valid());
  const results = await Promise.all(${JSON.stringify(LOCALES)}.map((locale) => bind.async({ x: ${sent} }, { locale })));
  console.log(JSON.stringify(results.map(({ allErrors }) => allErrors.map(({ message }) => message))));`;

describe.each([
  [
    'defineModel',
    'const User = b.defineModel(class User {}, { name: b.NotBlank(), age: [b.Field(b.Int), b.Min(18)] });',
  ],
  ['decorators', '@b.RequiredByDefault() class User { @b.NotBlank() name!: string; @b.Email() email!: string; }'],
  ['Model', 'class User extends b.Model({ name: [String, b.NotBlank()], email: [String, b.Email()] }) {}'],
])('a two-field model with %s', (_, model) => {
  const sent = "{ name: '', age: 17, email: 'al' }";

  test.each([
    ['createBinder', `b.createBinder(User, b.Valid())(${sent}).errorCount`],
    ['createValidator', `b.createValidator().validate(Object.assign(new User(), ${sent})).length`],
  ])('has a bundle without drafts, routes or generators, through %s', async (name, count) => {
    const program = `${model} console.log(String(${count}));`;
    expect(await run(bundled(program))).toBe(2);
    const kept = Object.entries(Object.values(build(program, { metafile: true }).metafile.outputs)[0].inputs);
    const unneeded = kept.filter(([path, { bytesInOutput }]) => bytesInOutput > 0 && UNNEEDED.test(path));
    expect(unneeded).toEqual([]);
    // A violation's toJSON needs the writer, and a binding's errors do not.
    const hasWriter = kept.some(([path, { bytesInOutput }]) => bytesInOutput > 0 && path.includes('/output/writer'));
    expect(hasWriter).toBe(name === 'createValidator');
  });
});

test('a bundle words the errors of rules and of binding in German', async () => {
  const printed = await printedEverywhere(`${REPORT}
    const User = b.Model({ name: [String, b.NotBlank()], age: [b.Int, b.Min(18)], born: Date, city: String });
    report(b.createBinder(User, b.Valid(), { locale: 'de' })(new URLSearchParams('name=+&age=17&born=x')));`);
  expect(Object.fromEntries(printed.map(([field, , message]) => [field, message]))).toEqual({
    name: 'braucht mindestens ein Zeichen, das kein Leerzeichen ist',
    age: 'muss mindestens 18 betragen',
    born: expect.stringContaining('muss ein existierendes Datum sein'),
    city: 'ist eine Pflichtangabe',
  });
});

test.each([
  ['b.Url()', "'x'"],
  ['b.CodePointLength({ min: 2 })', "'x'"],
  ['b.Field(String), b.Size({ min: 2, max: 2 })', "'x'"],
  ["b.Field(Number), b.DecimalMin('2', { inclusive: false })", '2'],
  ['b.Field(b.Int)', "'1e30'"],
  ['b.Field(BigInt)', "'x'"],
  ['b.Field(b.LocalDate)', "'x'"],
  ['b.Field(b.LocalDateTime)', "'x'"],
  ["b.Field(b.LocalTime, { format: 'HH.mm' })", "'x'"],
  ['b.Field(b.Duration)', "'x'"],
  ["b.Field(Date, { format: 'dd.MM.yyyy' })", "'x'"],
  ["b.Field(Date, { epoch: 'seconds' })", "'x'"],
  ["b.Field(Number, { locale: 'de' }), b.Max(1)", "'1,5'"],
  ['b.Field(String), b.Check(() => false)', "'x'"],
  ['b.Field(b.ListOf(b.Int, b.Check(async (n) => n < 299, { async: true })))', '[...Array(300).keys()]'],
  ["b.Field(String), b.defineConstraint({ name: 'Odd', validate: () => false })()", "'x'"],
  ['b.Field(String), b.AnyOf(b.Email(), b.UUID())', "'x'"],
  ['b.Field(String), b.AllOf(b.Email(), b.UUID())', "'x'"],
  ['b.Field(String), b.NoneOf(b.NotBlank())', "'x'"],
])('a bundle with only %s has its error in every locale', async (annotations, sent) => {
  const printed = await printedEverywhere(bindingX(annotations, sent));
  expect(printed).toEqual(LOCALES.map(() => [expect.not.stringContaining('{')]));
});

test.each([
  ['a bundle', '', {}],
  ['a bundle with the condition bindwell-lean', '', { conditions: ['bindwell-lean', 'module'] }],
])('%s has every built-in message', async (_, use, options) => {
  const { builtInBundles } = await import('../../src/messages/locales/index.js');
  const printed = await run(
    bundled(
      `${use}
      const keys = ${JSON.stringify(Object.keys(builtInBundles.en))};
      const texts = (locale) => Object.fromEntries(keys.map((key) => [key, b.defaultValidator().message(key, { locale })]));
      console.log(JSON.stringify(Object.fromEntries(${JSON.stringify(LOCALES)}.map((locale) => [locale, texts(locale)]))));`,
      options,
    ),
  );
  expect(printed).toEqual(builtInBundles);
});

test.each([
  ['groupSequence', '', "b.Validated(b.groupSequence('Steps', [b.Default, Later]))"],
  ['GroupSequence', 'b.GroupSequence([b.Default, Later])', 'b.Valid()'],
])('%s orders the groups in a bundle', async (_, onClass, marker) => {
  const printed = await printedEverywhere(`${REPORT}
    const Later = b.group('Later');
    const Form = b.defineModel(class Form {}, { a: b.Email({ groups: [Later] }), z: b.NotBlank() }, ${onClass});
    report(b.createBinder(Form, ${marker})({ a: 'x' }));`);
  expect(printed).toEqual([['z', 'NotBlank', 'cannot be blank']]);
});

test("class-transformer's decorators hold in a bundle", async () => {
  const printed = await printedEverywhere(`import { Exclude, Expose, Transform } from 'class-transformer';
    const Account = b.defineModel(class Account {}, { name: b.NotBlank(), admin: b.Field(Boolean) });
    Expose({ name: 'user_name' })(Account.prototype, 'name');
    Transform(({ value }) => value.toUpperCase())(Account.prototype, 'name');
    Exclude()(Account.prototype, 'admin');
    console.log(JSON.stringify(b.createBinder(Account, b.Valid())({ user_name: 'al', admin: true }).target));`);
  expect(printed).toEqual({ name: 'AL' });
});

test('a DataBinder keeps to its restrictions in a bundle', async () => {
  const printed = await printedEverywhere(`
    const Account = b.defineModel(class Account {}, { name: b.Field(String), city: b.Field(String), role: b.Field(String) });
    const binder = new b.DataBinder(Account);
    binder.setDisallowedFields('role');
    binder.setRequiredFields('city');
    binder.registerConverter(String, (text) => text.toUpperCase());
    binder.bind({ name: 'al', role: 'admin' });
    const { target, suppressedFields, allErrors } = binder.bindingResult;
    console.log(JSON.stringify([target, suppressedFields, allErrors.map(({ field, code }) => field + ' ' + code)]));`);
  expect(printed).toEqual([{ name: 'AL' }, ['role'], ['city required']]);
});

test('a problem has its summary in a bundle', async () => {
  const printed = await printedEverywhere(`
    const result = b.createBinder(b.Int, { locale: 'de' })('x');
    console.log(JSON.stringify(b.toProblem(new b.MethodArgumentNotValidError([result])).detail));`);
  expect(printed).toBe('Die Anfrage ist ungültig. Anzahl der Fehler: 1.');
});

test('Validated guards a static method of a subclass with no decorator in a bundle', async () => {
  const printed = await printedEverywhere(`
    class Till { static pay(sum) {} }
    const descriptor = Object.getOwnPropertyDescriptor(Till, 'pay');
    b.Params({ sum: b.Min(1) })(Till, 'pay', descriptor);
    Object.defineProperty(Till, 'pay', descriptor);
    class Shop extends (b.Validated()(Till) ?? Till) {}
    try { Shop.pay(0); } catch (error) { console.log(JSON.stringify(error.message)); }`);
  expect(printed).toBe('pay.sum: must be at least 1');
});

test('a page never tries to generate code, and a server does', async () => {
  const code = bundled(`let tries = 0;
    globalThis.Function = new Proxy(Function, { construct: (target, args) => (tries++, new target(...args)) });
    b.createBinder(b.Model({ name: [String, b.NotBlank()] }), b.Valid())({});
    console.log(String(tries > 0));`);
  expect([await run(AS_IN_A_PAGE + code), await run(code)]).toEqual([false, true]);
});

test('a forgotten Valid() gets a warning in a page', async () => {
  const code = bundled(`const warnings = [];
    console.warn = (message) => warnings.push(message);
    b.createBinder(b.defineModel(class Form {}, { name: b.NotBlank() }));
    console.log(JSON.stringify(warnings));`);
  expect(await run(AS_IN_A_PAGE + code)).toEqual([expect.stringContaining('Add Valid()')]);
});

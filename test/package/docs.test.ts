import { existsSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import * as constraints from '../../src/constraints/index.js';
import { createProject, tool, tsconfig } from '../support/consumer.js';

const project = createProject(inject('installed').folder);
const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];
const read = (page) => readFileSync(page, 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

/** Each `ts` block is a whole program. A comment that starts with an arrow is a line that it prints. */
const samples = pages.flatMap((page) =>
  blocks(page, 'ts').map((code, index) => {
    const dialect = code.includes('experimentalDecorators') ? 'legacy' : 'standard';
    return {
      name: `docs-${dialect}/${basename(page, '.md')}-${index}`,
      code,
      prints: [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line),
    };
  }),
);

beforeAll(async () => {
  for (const { name, code } of samples) project.write(`${name}.ts`, code);
  for (const dialect of ['standard', 'legacy']) {
    project.write(
      `docs-${dialect}.json`,
      tsconfig([`docs-${dialect}`], { experimentalDecorators: dialect === 'legacy' }),
    );
    await project.node(tool('typescript/bin/tsc'), '-p', `docs-${dialect}.json`);
  }
});

test.each(samples.filter(({ code }) => !code.includes('.listen(')))(
  '$name prints what it says',
  async ({ name, prints }) => {
    expect(
      await project.node(
        '--throw-deprecation',
        '--input-type=module',
        '-e',
        `process.on('warning', console.log); await import('./out/${name}.js')`,
      ),
    ).toBe(prints.join('\n'));
  },
);

test("the README's server gives the README's answer", async () => {
  const { name } = samples.find(({ code }) => code.includes('.listen('));
  project.write(
    'readme.js',
    read(join(project.folder, 'out', `${name}.js`)).replace(
      /app\.listen\(3000.*/,
      "const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}.`));",
    ),
  );
  const [port] = /\d+/.exec(await project.start(/port \d+\./, process.execPath, ['readme.js']));
  const [command] = /curl .*/.exec(read('README.md'));
  const answer = await project.run(
    'sh',
    '-c',
    `${command.replace('localhost:3000', `127.0.0.1:${port}`)} -s --noproxy '*'`,
  );
  expect(JSON.parse(answer)).toEqual(JSON.parse(blocks('README.md', 'json').find((text) => text.includes('errors'))));
});

test('the recipe for Vitest works', async () => {
  const user = createProject(join(project.folder, 'with-vitest'));
  user.write(
    'vite.config.js',
    blocks('docs/setup.md', 'js').find((code) => code.includes('vite.config.js')),
  );
  user.write(
    'a.test.ts',
    `import { NotNull, createValidator } from 'bindwell'; import { expect, test } from 'vitest';
    class A { @NotNull() a?: string }
    test('a', () => expect(createValidator().validate(new A())).toHaveLength(1));`,
  );
  user.write('node_modules/.keep', '');
  for (const name of ['vitest', 'esbuild']) symlinkSync(tool(name), join(user.folder, 'node_modules', name));
  expect(await user.node(tool('vitest/vitest.mjs'), 'run', '--no-color')).toContain('1 passed');
});

test('the reference has every constraint, the README lists every page, and links lead somewhere in the installed package', () => {
  expect(Object.keys(constraints).filter((name) => !read('docs/constraints.md').includes(`\`${name}`))).toEqual([]);
  expect(pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http|#)([\w./-]+)(?:#[\w-]+)?\)/g)].map(([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(links.filter((target) => !existsSync(join(project.folder, 'node_modules/bindwell', target)))).toEqual([]);
});

test('each anchor in a link is a heading of its page', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]*)#([\w-]+)\)/g)]
      .filter(([, target, anchor]) => !anchorsOf(target ? join(dirname(page), target) : page).includes(anchor))
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { createProject, tool, tsconfig } from '../support/consumer.js';

const project = createProject(join(inject('installed').folder, 'inferred'));
for (const name of ['no-build.ts', 'checked.js'])
  cpSync(join('test/package/programs', name), join(project.folder, name));

test('the newest Node runs a Model in TypeScript with no build step', async () => {
  expect(await project.run('npx', '--yes', 'node@latest', 'no-build.ts')).toBe('40 or[0].q NotNull 0');
});

test('a Model runs in plain JavaScript', async () => {
  expect(await project.node('checked.js')).toBe('ADA@EXAMPLE.COM 36.0 0 undefined');
});

describe.each(['typescript', 'typescript5'])('under %s', (compiler) => {
  function check(files, options) {
    project.write('tsconfig.json', tsconfig(files, { noEmit: true, ...options }));
    return project.node(tool(`${compiler}/bin/tsc`), '-p', '.');
  }

  async function errorIn(code) {
    project.write('wrong.ts', `import * as b from 'bindwell';\n${code}`);
    return check(['wrong.ts']).catch((error) => error.message);
  }

  test('a Model has types in plain JavaScript, and needs only syntax that can be erased', async () => {
    expect(await check(['checked.js', 'no-build.ts'], { checkJs: true, erasableSyntaxOnly: true })).toBe('');
  });

  test('an error shows the fields of a Model as an object type', async () => {
    const fields = '{ q: [String, b.NotBlank()], tags: b.ListOf(b.Int, b.Nullable()), since: [Date, b.Optional()] }';
    expect(await errorIn(`const Search = b.Model(${fields}); const wrong: number = new Search();`)).toContain(
      "Type '{ q: string; tags: (number | null)[]; since?: Date | undefined; }' is not assignable",
    );
  });

  test('an error says what a field lacks for Optional', async () => {
    expect(await errorIn('class User { @b.Optional() age!: number }')).toContain('TypeMustInclude<undefined, number>');
  });
});

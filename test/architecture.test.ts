import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';

const below = {
  core: [],
  types: ['core'],
  messages: ['core'],
  model: ['core', 'types'],
  constraints: ['core', 'types', 'model'],
  output: ['core', 'types', 'model'],
  validation: ['core', 'types', 'model', 'messages', 'output'],
  method: ['core', 'types', 'model', 'validation'],
  binding: ['core', 'types', 'model', 'messages', 'validation'],
  web: ['core', 'types', 'model', 'messages', 'validation', 'method', 'binding', 'output'],
  definitions: ['core', 'types', 'model', 'constraints', 'binding'],
  interop: ['core', 'types', 'model', 'messages', 'validation', 'binding'],
  openapi: ['core', 'types', 'model', 'messages', 'validation', 'binding', 'output', 'web'],
};

function importsOf(folder) {
  const files = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name));
  return files.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/^(?:import|export|\}).*?'([^']+)';$/gm)]
      .filter(([line]) => /^import '|from '/.test(line))
      .map(([, target]) =>
        target.startsWith('.') ? relative('src', join(dirname(file), target)).split(/[/\\]/)[0] : `package ${target}`,
      ),
  );
}

test.each(Object.entries(below))('src/%s imports only from the layers below it, and from no host', (layer, allowed) => {
  const found = importsOf(join('src', layer));
  expect(found).not.toEqual([]);
  expect(
    found.filter((one) =>
      one.startsWith('package') ? /express|koa/.test(one) : one !== layer && !allowed.includes(one),
    ),
  ).toEqual([]);
});

test('the adapters import only from web and core', () => {
  const own = /^(?:package |\.\.$|core$)/;
  expect(new Set(importsOf('adapters').filter((one) => !own.test(one)))).toEqual(new Set(['web']));
});

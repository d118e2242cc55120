import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createProject } from '../support/consumer.js';

/** Installs the output of `npm pack` in a new project, once for all the tests of the package. */
export default async function install({ provide }) {
  const project = createProject();
  const packed = await project.run('npm', 'pack', '--ignore-scripts', '--silent', resolve('.'));
  const tarball = join(project.folder, packed.split('\n').at(-1));
  await project.install(
    tarball,
    'express',
    'koa',
    '@koa/router',
    '@types/express',
    '@types/koa',
    '@types/node',
    'class-validator',
    'reflect-metadata',
    'zod',
  );
  provide('installed', { folder: project.folder, tarball });
  return () => rmSync(project.folder, { recursive: true });
}

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ADA, createProject, openPage, post } from './project.js';

const PAGE = `'use client';
import { useActionState } from 'react';
import { signUp } from './actions';

export default function Page() {
  const [said, action] = useActionState(signUp, '');
  const boxes = ['name', 'age', 'email', 'password'].map((name) => <input key={name} name={name} />);
  return <form action={action}>{boxes}<button>Sign up</button>{said && <output>{said}</output>}</form>;
}`;

const nextProject = (title, compilerOptions) =>
  createProject(title, ['user.ts', 'app/users/route.ts', 'app/actions.ts'], {
    'app/page.tsx': PAGE,
    'app/layout.tsx': 'export default ({ children }: React.PropsWithChildren) => <html><body>{children}</body></html>;',
    'next.config.js': "export default { turbopack: { root: new URL('../..', import.meta.url).pathname } };",
    'tsconfig.json': { compilerOptions: { strict: true, target: 'es2022', ...compilerOptions } },
  });

test('Next.js, in a production build', async (t) => {
  const project = nextProject('next', { experimentalDecorators: true });
  await project.run('next build');
  const url = await project.start(t, 'next start --hostname 127.0.0.1 --port 0');

  await t.test('a route handler binds, refuses and hides', async () => {
    assert.deepEqual(await post(`${url}/users`, { ...ADA, age: '36' }), [201, { name: 'Ada', age: 36 }]);
    const [status, issues] = await post(`${url}/users`, { ...ADA, age: 17 });
    assert.deepEqual([status, issues], [400, [{ path: ['age'], code: 'Min', message: 'must be at least 18' }]]);
  });

  await t.test('a server action reads its form, with the optional box left empty', async () => {
    const { page } = await openPage(t, url);
    async function submit(values, answer) {
      for (const [name, value] of Object.entries(values)) await page.fill(`[name=${name}]`, String(value));
      await page.click('button');
      await page.getByText(answer, { exact: true }).waitFor();
    }
    await submit({ ...ADA, age: 17 }, 'age must be at least 18');
    await submit(ADA, 'Welcome, Ada');
  });
});

test('without experimentalDecorators, the build stops and names the setting', async () => {
  await assert.rejects(nextProject('next-2018', {}).run('next build'), /DeclarationError[^]*experimentalDecorators/);
});

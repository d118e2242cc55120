import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ADA, createProject, openPage, recipe, tsconfig } from './project.js';

const MAIN = `
import { useForm } from '@tanstack/react-form';
import { type FormInput, standardSchema } from 'bindwell';
import { createRoot } from 'react-dom/client';
import { SignUp } from './sign-up.js';
import { User } from './user.js';

async function save(user: User) {
  const headers = { 'Content-Type': 'application/json' };
  const response = await fetch('/users', { method: 'POST', headers, body: JSON.stringify(user) });
  document.querySelector('pre')!.textContent = await response.text();
}

const defaultValues: FormInput<User> = { name: 'Ada', age: '', email: '', password: 'difference-engine' };
const schema = standardSchema(User, { input: 'form' });

function TanStack() {
  const form = useForm({ defaultValues, validators: { onChange: schema } });
  return (
    <form.Field name="age">
      {({ state, handleChange }) => (
        <p>
          <input id="years" onChange={({ target }) => handleChange(target.value)} />
          <q>{state.meta.errors.map((error) => error?.message).join() || 'valid'}</q>
        </p>
      )}
    </form.Field>
  );
}

createRoot(document.querySelector('main')!).render(<><SignUp save={save} /><TanStack /></>);`;

const SERVER = `
import { RequestBody, Valid, toPlain } from 'bindwell';
import { bind } from 'bindwell/express';
import express from 'express';
import { User } from './out/user.js';

const app = express().use(express.static('dist'));
app.post('/users', bind({ user: RequestBody(User, Valid()) }), (_, res) => res.json(toPlain(res.locals.args.user, User)));
const server = app.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`;

for (const [way, experimentalDecorators] of [
  ['experimentalDecorators', true],
  ['the plugin', false],
]) {
  test(`a page that Vite builds with ${way}`, async (t) => {
    const project = createProject(`forms-${experimentalDecorators}`, ['user.ts', 'sign-up.tsx'], {
      'index.html': '<main></main><pre></pre><script type="module" src="/main.tsx"></script>',
      'main.tsx': MAIN,
      'server.js': SERVER,
      'tsconfig.json': tsconfig({ jsx: 'react-jsx', experimentalDecorators }),
      ...(!experimentalDecorators && { 'vite.config.js': recipe('vite.config.js') }),
    });
    assert.doesNotMatch(await project.run('tsc && vite build'), /externalized/);
    const { page, errors } = await openPage(t, await project.start(t, 'node server.js'));

    await t.test('react-hook-form shows errors, and submits with the optional box untouched', async () => {
      await page.fill('[name=age]', '17');
      await page.click('button');
      await page.getByText('must be at least 18').waitFor();
      const shown = await page.locator('output').allTextContents();
      assert.deepEqual(shown.map(Boolean), [true, true, false, true]);
      for (const [name, value] of Object.entries(ADA)) await page.fill(`[name=${name}]`, String(value));
      await page.click('button');
      assert.deepEqual(JSON.parse(await page.locator('pre:not(:empty)').textContent()), { name: 'Ada', age: 36 });
    });

    await t.test("TanStack Form shows a field's error until it is mended", async () => {
      await page.fill('#years', '17');
      await page.locator('q', { hasText: 'must be at least 18' }).waitFor();
      await page.fill('#years', '18');
      await page.locator('q', { hasText: /^valid$/ }).waitFor();
    });
    assert.deepEqual(errors, []);
  });
}

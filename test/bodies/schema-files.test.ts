import { RequestPart } from 'bindwell';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import * as yup from 'yup';
import * as z3 from 'zod3';
import { hosts } from '../support/hosts.js';
import { formData } from '../support/outcomes.js';

const isFile = (value) => value instanceof File;

describe.each(hosts)('a part for a schema that shows no shape, on $name', (host) => {
  const bound = async (schema, file) =>
    (await (await host.route({ a: RequestPart(schema) }))('/', { multipart: formData(['a', file]) })).body.a;

  test.each([
    ['Zod 3', z3.instanceof(File)],
    ['Valibot', v.custom(isFile)],
    ['Yup', yup.mixed(isFile)],
  ])('is the file for %s, whatever its media type', async (_, schema) => {
    for (const type of ['', 'text/plain', 'image/png'])
      expect(await bound(schema, new File([new Uint8Array([255, 0])], 'a.bin', { type }))).toMatchObject({
        name: 'a.bin',
        size: 2,
      });
  });

  test('is read if it is JSON', async () => {
    expect(await bound(z3.any(), new Blob(['{"id":1}']))).toEqual({ id: 1 });
  });
});

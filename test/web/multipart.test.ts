import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withDefaultLimits } from '../../src/core/limits.js';
import { readForm } from '../../src/web/bodies/form.js';
import { exchangeOf } from '../bodies/requests.js';

const content = fc
  .array(fc.constantFrom('a', '\r\n', '\r', '-', '--', '\r\n--b', 'é'), { maxLength: 6 })
  .map((pieces) => pieces.join(''));
const parts = fc.array(fc.record({ content, isFile: fc.boolean() }), { maxLength: 4 });

test('parts are read whole, wherever the chunks are cut', async () => {
  await fc.assert(
    fc.asyncProperty(
      parts,
      fc.constantFrom('', '\r\n', '\r\nan epilogue of some length'),
      fc.infiniteStream(fc.integer({ min: 1, max: 70 })),
      async (sent, ending, sizes) => {
        const written = sent.map(
          (part) =>
            `--b=/-\r\nContent-Disposition: form-data; name="n"${part.isFile ? '; filename="f"' : ''}\r\n\r\n${part.content}\r\n`,
        );
        const bytes = Buffer.from(`${written.join('')}--b=/---${ending}`);
        const chunks = [];
        for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
          chunks.push(bytes.subarray(at, at + sizes.next().value));
        const entries = await readForm(exchangeOf(chunks, 'multipart/form-data; boundary=b=/-'), {
          limits: withDefaultLimits(),
          expectedAt: () => 'any',
        });
        const read = entries.map(async ({ value }) => ({
          isFile: value instanceof File,
          content: await new Response(value).text(),
        }));
        expect(await Promise.all(read)).toEqual(sent);
      },
    ),
    { seed: 3, numRuns: 500 },
  );
});

import { Size, createValidator } from 'bindwell';
import { expect, test } from 'vitest';
import { parseProperties } from '../../src/messages/properties.js';
import { make, model } from '../support/outcomes.js';

test.each([
  [
    'an equals sign, a colon or a space ends a key',
    'a=1\nb : 2\n  c\t3\nd = = 4',
    { a: '1', b: '2', c: '3', d: '= 4' },
  ],
  ['a key or a value may be empty', 'a\nb=\n=c', { a: '', b: '', '': 'c' }],
  ['comments and blank lines are skipped', '# a=1\n \t\n  ! b=2\nc=3 # 4', { c: '3 # 4' }],
  ['a comment is never continued', '# a\\\nb=1', { b: '1' }],
  ['a continued line loses its indent', 'a=1, \\\n   2\\\n  #3\nk\\\n ey=4', { a: '1, 2#3', key: '4' }],
  ['a blank line or the end stops a continuation', 'a=1\\\n\nb=2\\', { a: '1', b: '2' }],
  ['an escaped backslash continues nothing', 'a=1\\\\\nb=2', { a: '1\\', b: '2' }],
  ['a key may hold escaped separators', 'a\\ b\\=c\\:d=1', { 'a b=c:d': '1' }],
  ['escapes are read once', 'a=\\t\\n\\u00e9\\uD83D\\uDE00\\q\\\\u0041', { a: '\t\né😀q\\u0041' }],
  ['space after a value stays', 'a=\\ 1 ', { a: ' 1 ' }],
  ['a BOM and any line ending are read', '\uFEFFa=1\r\nb=2\\\r\n 3\rc=\u20284', { a: '1', b: '23', c: '\u20284' }],
  ['the last of two equal keys wins', 'a=1\na=2', { a: '2' }],
])('%s', (_, text, bundle) => {
  expect(parseProperties(text)).toEqual(bundle);
});

test('__proto__ is a key like any other', () => {
  expect(Object.entries(parseProperties('__proto__=a'))).toEqual([['__proto__', 'a']]);
});

test('a malformed Unicode escape is refused with its line', () => {
  expect(() => parseProperties('a=1\n\nb=C:\\users')).toThrow(/Line 3 /);
});

test('bytes are refused with the fix', () => {
  expect(() => parseProperties(Buffer.from('a=1') as never)).toThrow(/utf8/);
});

test.each([
  ["can''t be ''{validatedValue}''", "can't be 'abc'"],
  ["can't pass '{max}'", "can't pass '2'"],
  ["'{'max'}' is {1,number,#}", '{max} is 2'],
  ['\\\\{max\\\\} is \\{max\\}', '{max} is 2'],
])('the message %s reads as %s', (template, message) => {
  const validator = createValidator({ messages: { en: parseProperties(`Size=${template}`) } });
  expect(validator.validate(make(model({ name: Size({ max: 2 }) }), { name: 'abc' }))[0]?.message).toBe(message);
});

import { DeclarationError, Duration, Field, LocalDateTime, LocalTime, createBinder } from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';
import { expect, test } from 'vitest';
import { REFUSED, converted, model, warnings } from '../support/outcomes.js';

test.each([
  ['dd/MM/yyyy HH:MM', '31/01/2030 14:05', 'Minutes are mm'],
  ['yyyy-mm-dd HH:MM', '2030-01-31 14:05', 'Minutes are mm'],
  ["dd.MM.yyyy HH'h'MM", '31.01.2030 14h05', 'Minutes are mm'],
  ['dd/MM/yyyy HH:mm:SS', '31/01/2030 14:05:09', 'Seconds are ss'],
  ['dd/MM/yyyy HH:ss', '31/01/2030 14:05', 'Minutes are mm'],
])('the format %s warns when it is mounted, and throws for text that it would misread', (format, text, fix) => {
  for (const type of [Date, LocalDateTime]) {
    const warned = warnings();
    const bind = createBinder(model({ value: Field(type, { format }) }));
    expect(warned).toEqual([expect.stringContaining(fix)]);
    expect(() => bind({ value: text })).toThrow(DeclarationError);
    expect(bind({ value: '2030-01-31T14:05:00' }).getFieldValue('value')).toBe('2030-01-31T14:05:00');
  }
});

test('a format may have the month right after the hour, with a space between', () => {
  const warned = warnings();
  expect(converted(LocalDateTime, '14 01/31/2030', { format: 'HH MM/dd/yyyy' })).toBe('2030-01-31T14:00:00');
  expect(warned).toEqual([]);
});

test('a part that a format has twice must be sent with one value', () => {
  const format = 'yyyy-MM-dd (MMMM) h a';
  expect(converted(LocalDateTime, '2030-01-31 (January) 2 PM', { format })).toBe('2030-01-31T14:00:00');
  expect(converted(LocalDateTime, '2030-01-31 (March) 2 PM', { format })).toBe(REFUSED);
});

test.each([
  ['dd/MM/yyyy[ HH:mm]', '31/01/2030 14:05', '2030-01-31T14:05:00'],
  ['dd/MM/yyyy[ HH:mm]', '31/01/2030', '2030-01-31T00:00:00'],
  ['dd/MM/yyyy[ HH:mm]', '31/01/2030[ 14:05]', '2030-01-31T14:05:00'],
  ['dd/MM/yyyy[ HH:mm]', '31/01/2030 14', REFUSED],
  ["dd/MM/yyyy['T'HH:mm[:ss]]", '31/01/2030T14:05', '2030-01-31T14:05:00'],
  ["dd/MM/yyyy['T'HH:mm[:ss]]", '31/01/2030:09', REFUSED],
  ['dd/MM/yyyy HH[:mm][:ss]', '31/01/2030 14:05', '2030-01-31T14:05:00'],
  ['dd/MM/yyyy hh:mm[:ss][ a]', '31/01/2030 02:05', REFUSED],
  ['[dd/MM/yyyy][dd.MM.yyyy] HH:mm', '31.01.2030 14:05', '2030-01-31T14:05:00'],
])('a part in brackets may be left out: %s reads %s', (format, text, value) => {
  const warned = warnings();
  expect(converted(LocalDateTime, text, { format })).toBe(value);
  expect(warned).toEqual([]);
});

test('a format with an optional part prints it', () => {
  const result = createBinder(model({ value: Field(Date, { format: 'dd/MM/yyyy[ HH:mm]' }) }))({ value: '31/01/2030' });
  expect(result.getFieldValue('value')).toBe('31/01/2030 00:00');
});

test('brackets around what cannot be left out stand for themselves, with a warning unless they are quoted', () => {
  const warned = warnings();
  expect(converted(LocalTime, '[14:05]', { format: "'['HH:mm']'" })).toBe('14:05:00');
  expect(warned).toEqual([]);
  expect(converted(LocalTime, '[14:05]', { format: '[HH:mm]' })).toBe('14:05:00');
  expect(warned).toEqual([expect.stringContaining('nothing that can be left out')]);
});

test.each([
  ["H 'o''clock'", "14 o'clock", '14:00:00'],
  ["H''mm''ss", "14'05'09", '14:05:09'],
  ["H''''mm", "14'05", '14:05:00'],
])('two quotes in %s stand for one', (format, text, value) => {
  const result = createBinder(model({ value: Field(LocalTime, { format }) }))({ value: text });
  expect([result.target.value, result.getFieldValue('value')]).toEqual([value, text]);
});

test.each(['P', '-P', 'PT', 'P1DT', 'P1D', 'PT0S', 'P1WT1M', '5m'])(
  'the schema of Duration judges %s as the binder does',
  (text) => {
    expect(new RegExp(toJsonSchema(Duration).pattern).test(text)).toBe(converted(Duration, text) !== REFUSED);
  },
);

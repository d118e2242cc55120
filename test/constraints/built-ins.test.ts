import {
  AllOf,
  AnyOf,
  Check,
  CodePointLength,
  CreditCardNumber,
  DecimalMin,
  Digits,
  EAN,
  Email,
  Field,
  FileSize,
  FileType,
  ISBN,
  IpAddress,
  Length,
  LocalDate,
  Min,
  Mod10Check,
  Mod11Check,
  NoneOf,
  Normalized,
  NotNull,
  Past,
  Pattern,
  Range,
  Size,
  UUID,
  UniqueElements,
  Url,
  createValidator,
} from 'bindwell';
import { expect, test } from 'vitest';
import { brief, make, model, passes } from '../support/outcomes.js';

const upload = (size, type = 'image/png', name = 'a.png') => new File([new Uint8Array(size)], name, { type });

// The conformance cases cover the rules that Hibernate Validator shares; these are the rest, and the edges.
test.each([
  [
    'Min on a bigint beyond 2^53',
    Min(9007199254740993n),
    ['9007199254740993', 9007199254740993n, 1e16],
    [9007199254740992, '9007199254740992.9'],
  ],
  [
    'DecimalMin',
    DecimalMin('0.1', { inclusive: false }),
    [0.2, '0.1000000000000000000001', '1e999999999'],
    [0.1, '0.10', 'x', NaN, true],
  ],
  ['Range with one bound', Range({ max: 5 }), [-1e300, 5n], [5.5, '6']],
  ['Digits', Digits({ integer: 2, fraction: 1 }), [99.9, '-0.5', 0], [100, '1.50', '1e2']],
  ['Size on a record', Size({ max: 1 }), [{ a: 1 }, new Map(), 'a'], [{ a: 1, b: 2 }, 5]],
  ['Pattern', Pattern(/a|b/gm), ['a', 'a', 'b'], ['ab', 'a\nb']],
  ['Pattern as Java writes it', Pattern('\\p{L}+\\-\\d'), ['é-1'], ['p{L}-1']],
  [
    'Url',
    Url(),
    ['http://a.b/?x[0]=1', 'http://10.0.0.1'],
    ['http://a.b/x[0]', 'http://256.1.1', 'http://example.123'],
  ],
  ['Url with a pattern', Url({ regexp: /.*\.png/ }), ['http://a.b/c.png'], ['', 'http://a.b/']],
  ['Mod10Check', Mod10Check(), ['4006381333931', '400-638-133393-1'], ['4006381333932', '']],
  ['Mod11Check', Mod11Check({ ignoreNonDigitCharacters: true }), ['0-306-40615-2'], ['0-306-40615-3']],
  ['Mod11Check with a letter', Mod11Check(), ['080442957X'], ['0804429570']],
  ['IpAddress', IpAddress(), ['10.0.0.1', '::1', '::ffff:1.2.3.4'], ['256.0.0.1', '01.2.3.4', '1::2::3', '']],
  ['IpAddress of one version', IpAddress('IPv6'), ['::'], ['10.0.0.1']],
  ['Normalized', Normalized(), ['é'], ['e\u0301']],
  [
    'UniqueElements',
    UniqueElements(),
    [
      [{ a: 1 }, { a: '1' }],
      [upload(1), upload(1)],
    ],
    [
      [
        { a: 1, b: [2] },
        { b: [2], a: 1 },
      ],
      [new Date(0), new Date(0)],
    ],
  ],
  ['FileSize', FileSize({ min: 1, max: 2 }), [upload(2)], [upload(0), upload(3)]],
  ['FileType', FileType(['image/*', '.csv']), [upload(1), upload(1, '', 'A.CSV')], [upload(1, 'text/html', 'a.html')]],
  ['AnyOf', AnyOf(Email(), Pattern(/\d+/)), ['a@b.c', '12', null], ['x']],
  ['AllOf', AllOf(NotNull(), Length({ min: 2 })), ['ab'], ['a', null]],
  ['NoneOf', NoneOf(Pattern(/admin/), Email()), ['bob', null], ['admin', 'a@b.c']],
  ['Check', Check((value) => value % 2 === 0), [2, null], [1]],
])('%s', (_, rule, valid, invalid) => {
  expect(valid.filter((value) => !passes(rule, value))).toEqual([]);
  expect(invalid.filter((value) => passes(rule, value))).toEqual([]);
});

test("a LocalDate is compared with today on the validator's clock and in its zone", () => {
  const bean = make(model({ day: [Field(LocalDate), Past()] }), { day: '2030-01-01' });
  const clock = () => new Date('2030-01-01T20:00:00Z');
  expect(brief(createValidator({ clock }).validate(bean))).toEqual(['day Past']);
  expect(createValidator({ clock, timeZone: 'Asia/Tokyo' }).validate(bean)).toEqual([]);
});

// With quadratic time, each of these would run for many minutes.
test.each(['a', 'a.', 'a-', '0', '\u0301\u0316', '"', '%', ' '])(
  'a megabyte of %j is refused by the format rules',
  (piece) => {
    const long = piece.repeat(1_000_000 / piece.length);
    const rules = [
      Email(),
      Url(),
      UUID(),
      IpAddress(),
      ISBN(),
      EAN(),
      CreditCardNumber(),
      Min(1),
      Digits({ integer: 1, fraction: 1 }),
      CodePointLength({ max: 9, normalizationStrategy: 'NFC' }),
    ];
    for (const value of [`${long}!`, `a@${long}!`, `http://${long}!`])
      expect(rules.filter((rule) => passes(rule, value))).toEqual([]);
  },
);

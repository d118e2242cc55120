import { codeAt } from '../core/text.js';
import { isBlank } from '../core/values.js';
import { constraintFactory } from '../declarations/constraint.js';
import { notNull } from '../model/presence.js';

/** The value must be `null` or `undefined`. */
export const Null = /* @__PURE__ */ constraintFactory<unknown>({
  name: 'Null',
  defaults: {},
  test: () => () => false,
  jsonSchema: () => ({ type: 'null' }),
});

/** The value must be there. In a class that is not `RequiredByDefault`, only this rule, `NotEmpty` and `NotBlank` ask for one. */
export const NotNull = /* @__PURE__ */ constraintFactory<unknown>(notNull as never);

/** The text must be there, and have more in it than white space. */
export const NotBlank = /* @__PURE__ */ constraintFactory<string>({
  name: 'NotBlank',
  defaults: {},
  fits: ['String'],
  implies: String,
  checksNull: true,
  test: () => (value) => {
    if (typeof value !== 'string') return false;
    const first = codeAt(value, 0);
    return (first > 32 && first < 127) || !isBlank(value);
  },
  jsonSchema: () => ({ pattern: '\\S' }),
});

const mustBe = (name: string, wanted: boolean) =>
  constraintFactory<boolean>({
    name,
    defaults: {},
    fits: ['Boolean'],
    implies: Boolean,
    test: () => (value) => value === wanted,
    jsonSchema: () => ({ const: wanted }),
  });

/** The value must be `true`. `null` and `undefined` pass. */
export const AssertTrue = /* @__PURE__ */ mustBe('AssertTrue', true);

/** The value must be `false`. `null` and `undefined` pass. */
export const AssertFalse = /* @__PURE__ */ mustBe('AssertFalse', false);

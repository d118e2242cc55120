import { Field, createBinder, createValidator, defineModel } from 'bindwell';
import { onTestFinished, vi } from 'vitest';

/** Violations, or the errors of a result, as `path code`. */
export const brief = (found) =>
  (found.allErrors ?? found).map(({ path, field, code }) => `${path ?? field ?? ''} ${code}`.trim());

export const violations = (bean, options?) => brief(createValidator().validate(bean, options));

export const model = (members, ...onClass) => defineModel(class Bean {}, members, ...onClass);

export const make = (type, values) => Object.assign(new type(), values);

export const passes = (rule, value) => violations(make(model({ value: rule }), { value })).length === 0;

export const REFUSED = Symbol('refused');

/** What a field of a type becomes, or `REFUSED` for a type mismatch. */
export function converted(type, sent, fieldOptions?, binderOptions?) {
  const result = createBinder(model({ value: Field(type, fieldOptions) }), binderOptions)({ value: sent });
  return result.allErrors.some(({ code }) => code === 'typeMismatch') ? REFUSED : result.target.value;
}

/** The error that a call throws. */
export function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** Collects the warnings until the test ends. */
export function warnings() {
  const messages = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((message) => void messages.push(message));
  onTestFinished(() => spy.mockRestore());
  return messages;
}

export function formData(...pairs) {
  const data = new FormData();
  for (const [name, value] of pairs) data.append(name, value);
  return data;
}

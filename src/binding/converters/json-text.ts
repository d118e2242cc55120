import { checkDepth } from '../../core/limits.js';
import { type BindingFailure, typeMismatch } from '../../types/binding-failure.js';
import type { BindingContext, Convert } from '../binding-context.js';
import { Input } from '../input.js';
import { isJsonText } from '../sent-values.js';

const NOT_JSON = typeMismatch('json');

/** The outcome for what is not an object where one is wanted. In a form, that may be sent as JSON text. */
export function convertJsonText(
  convert: Convert,
  sent: unknown,
  failure: BindingFailure,
  context: BindingContext,
  depth: number,
  existing?: object,
): unknown {
  if (!context.input.isForm || !isJsonText(sent)) return context.mismatch(sent, failure);
  let data: unknown;
  try {
    data = JSON.parse(sent);
  } catch {
    return context.reject(sent, NOT_JSON);
  }
  checkDepth(data, depth, context.limits);
  return convertJson(convert, data, sent, context, depth, existing);
}

/** Converts data that has a JSON text of its own. */
export function convertJson(
  convert: Convert,
  data: unknown,
  text: string | undefined,
  context: BindingContext,
  depth: number,
  existing?: object,
): unknown {
  return context.within(Input.of(data, text), () => convert(data, context, depth, existing));
}

/** What is not an object where a class or a map is wanted. */
export const NOT_AN_OBJECT = typeMismatch('Object');

import { type BindingResult, type Class, Valid, createBinder } from 'bindwell';
import type { Check, Contender } from '../workloads.js';

export type Models = Readonly<Record<'SignUp' | 'Order' | 'Query', Class>>;

/** The target, or the errors with their paths and messages read. */
export const read = (result: BindingResult<object>): ReturnType<Check> =>
  result.hasErrors() ? result.fieldErrors.map(({ field, message }) => ({ path: field, message })) : result.target;

export function binderCheck(type: Class): Check {
  const binder = createBinder(type, Valid());
  return (input) => read(binder(input));
}

export const contenderFor = ({ SignUp, Order, Query }: Models): Contender => ({
  signUp: binderCheck(SignUp),
  order: binderCheck(Order),
  query: binderCheck(Query),
});

import type { BindingContext } from '../../binding/binding-context.js';
import type { ValuePlan } from '../../binding/converters/plans.js';
import { getOrSet } from '../../core/cache.js';

/** What the fields around a value say of the rules inside it. */
export interface Nesting {
  /** The hints that select the groups. They are empty where no `ValidateNested` leads, since no rule runs there. */
  readonly hints: readonly unknown[];
  /** Whether a `ValidateIf` on the way may turn the rules off. */
  readonly isConditional: boolean;
}

const nestings = new WeakMap<BindingContext, Nesting>();

/** The nesting of the value that is being bound. */
export const nestingOf = (context: BindingContext): Nesting =>
  getOrSet(nestings, context, ({ settings }) => ({ hints: settings.hints, isConditional: false }));

/** A plan that binds the inside of its value under another nesting. */
export function withNesting(plan: ValuePlan, inner: Nesting): ValuePlan {
  function convert(sent: unknown, context: BindingContext, depth: number, existing?: object): unknown {
    const outer = nestingOf(context);
    nestings.set(context, inner);
    const value = plan.converter()(sent, context, depth, existing);
    nestings.set(context, outer);
    return value;
  }
  return { ...plan, converter: () => convert };
}

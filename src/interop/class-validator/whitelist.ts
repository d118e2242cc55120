import type { BindingContext } from '../../binding/binding-context.js';
import { UNKNOWN_FIELD } from '../../binding/converters/assignment.js';
import type { TransformOutput } from '../../binding/converters/plans.js';
import { isEqualData } from '../../binding/sent-values.js';
import { getOrSet, lazy } from '../../core/cache.js';
import { type Members, isCollection, readProperty } from '../../core/values.js';
import { sampleOf } from '../../declarations/reflection.js';
import type { ModelField } from '../../model/model-fields.js';
import { type Step, namedStep } from '../../paths/property-path.js';
import type { Class } from '../../types/type.js';
import { fieldOf, nestedClass, rulesOf } from './metadata.js';
import { nestingOf } from './nesting.js';

// The binder never sets what is not on the whitelist, but a transform can make an instance of its own. As
// class-validator does, this takes the other properties out of it, in place, wherever `ValidateNested` leads.

/** What each binding has been through, so that transforms inside one another walk nothing twice. */
const visited = new WeakMap<BindingContext, Set<unknown>>();

class Whitelist {
  private readonly hints: readonly unknown[];
  private readonly seen: Set<unknown>;

  constructor(
    private readonly context: BindingContext,
    private readonly stored: unknown,
  ) {
    this.hints = nestingOf(context).hints;
    this.seen = getOrSet(visited, context, () => new Set());
  }

  value(value: unknown, field: ModelField | undefined, depth: number): void {
    if (typeof value !== 'object' || value === null || value === this.stored || this.seen.has(value)) return;
    const type = isCollection(value) ? undefined : nestedClass(value, field);
    if (!type && !isCollection(value)) return;
    this.seen.add(value);
    const inside = this.context.enter(depth);
    if (type) return this.object(value as Members, type, inside);
    for (const [key, element] of (value instanceof Map ? value : [...(value as unknown[])]).entries())
      this.member(element, value instanceof Map ? { key: String(key) } : key, field, inside);
  }

  private member(value: unknown, step: Step, field: ModelField | undefined, depth: number): void {
    const start = this.context.unbound.length;
    this.value(value, field, depth);
    this.context.prependStep(start, step);
  }

  private object(bean: Members, type: Class, depth: number): void {
    const rules = rulesOf(type, this.hints);
    const fresh = lazy(() => sampleOf(type));
    for (const key of Object.keys(bean)) {
      const allowed = rules.get(key);
      if (allowed && !allowed.nested) continue;
      const field = fieldOf(type, key);
      if (allowed) this.member(bean[key], field ?? namedStep(key), field, depth);
      else if (field?.property !== key || !field.isDeclared) this.remove(bean, key, fresh());
    }
  }

  /** Removes a property that is not on the whitelist, or gives it back the value that the constructor sets. */
  private remove(bean: Members, key: string, fresh: Members): void {
    const initial = readProperty(fresh, key);
    const isMethod = typeof bean[key] === 'function';
    if (isMethod || isEqualData(bean[key], initial)) return;
    if (this.context.settings.rejectsUnknown) this.context.reject(bean[key], UNKNOWN_FIELD, [namedStep(key)]);
    if (initial === undefined) delete bean[key];
    else bean[key] = initial;
  }
}

/** Strips or refuses what is not on the whitelist in the value of a field. */
export function applyWhitelist(owner: Class, field: ModelField, made: TransformOutput, context: BindingContext): void {
  if (!rulesOf(owner, nestingOf(context).hints).get(field.property)?.nested) return;
  new Whitelist(context, made.stored).value(made.value, field, made.depth);
}

import { BindingPlan } from '../binding/binding-plan.js';
import type { BindingResult } from '../results/binding-result.js';
import { setOwn } from '../core/values.js';
import { Field, defineModel } from '../declarations/field.js';
import { Default, flatten } from '../declarations/groups.js';
import { GroupSequence } from '../declarations/markers.js';
import { modelOf } from '../model/model.js';
import { Naming } from '../declarations/naming.js';
import { RequiredByDefault } from '../declarations/presence-markers.js';
import type { Class } from '../types/type.js';
import type { Cursor } from './cursor.js';
import { type Names, type ReadField, readField } from './read-field.js';
import { type ReadAnnotation, slotOf } from './read-rules.js';
import type { StoredCondition } from './stored-condition.js';

/** A class that was made from data. */
export type DefinedModel = new () => Record<string, unknown>;

/** Checks a field's options and its default. Gives the function that makes the default, if there is one. */
function planDefault(at: Cursor, { type, options }: ReadField): (() => unknown) | undefined {
  const plan = at.attempt(() => new BindingPlan(slotOf('the field', type, Field(type, options)), { required: false }));
  const given = at.at('default');
  if (given.value === null && at.at('nullable').flag()) return () => null;
  if (given.isAbsent) return undefined;
  const stored = given.attempt(() => structuredClone(given.value));
  const make = (): BindingResult => plan.bindData(structuredClone(stored));
  const [error] = given.attempt(make).allErrors;
  if (error) given.fail(`${error.field ?? ''} ${error.message}.`.trim());
  return () => make().target;
}

/** One model of a definition. Models may name one another in any order, so each step runs for all before the next. */
export class DefinedClass {
  readonly type: DefinedModel;
  private readonly fields = new Map<string, readonly [Cursor, ReadField]>();
  private readonly defaults = new Map<string, () => unknown>();
  private conditions: readonly StoredCondition[] = [];

  constructor(
    private readonly name: string,
    private readonly at: Cursor,
  ) {
    at.object(['extends', 'requiredByDefault', 'naming', 'fields', 'constraints', 'groupSequence']);
    const { defaults } = this;
    const Root = class {};
    class Defined extends Root {
      constructor() {
        super();
        for (const [property, make] of defaults) setOwn(this as never, property, make());
      }
    }
    this.type = Object.defineProperty(Defined as DefinedModel, 'name', { value: name });
  }

  private groupSequence({ rules }: Names): ReadAnnotation[] {
    const at = this.at.at('groupSequence');
    if (at.isAbsent) return [];
    const steps = at.items().map((item) => (item.value === this.name ? Default : rules.group(item)));
    if (!flatten(steps).includes(Default)) at.fail(`must contain "${this.name}" or "Default".`);
    return [GroupSequence(steps)];
  }

  declare(names: Names): void {
    const { at, type } = this;
    for (const [property, place] of at.at('fields').entries()) {
      const field = readField(place, names);
      this.fields.set(property, [place, field]);
      place.attempt(() => defineModel(type, { [property]: field.annotations }));
    }
    this.conditions = names.rules.conditions.splice(0);
    defineModel(type, {}, ...names.rules.constraints(at.at('constraints'), type), ...this.groupSequence(names));
    if (at.at('requiredByDefault').flag()) defineModel(type, {}, RequiredByDefault());
    const naming = at.at('naming');
    if (!naming.isAbsent) naming.attempt(() => defineModel(type, {}, Naming(naming.text() as 'snake_case')));
  }

  /**
   * A mapped type copies its source's declarations, so a base can only be made once they are all there. The class is this
   * file's own, and has no instance or model yet, so nothing can see its parent change.
   */
  extend(base: Class): void {
    Object.setPrototypeOf(this.type, base);
    Object.setPrototypeOf(this.type.prototype, base.prototype);
  }

  plan(): void {
    const model = this.at.attempt(() => modelOf(this.type));
    for (const condition of this.conditions) condition.plan(model);
    for (const [property, [place, field]] of this.fields) {
      const make = planDefault(place, field);
      if (make) this.defaults.set(property, make);
    }
  }
}

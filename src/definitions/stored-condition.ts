import { BindingPlan } from '../binding/binding-plan.js';
import { isNullish, readProperty } from '../core/values.js';
import type { Model } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import type { Cursor } from './cursor.js';

/** The same for equal values of one type. An object that is no date equals nothing. */
function textOf(value: unknown): string | undefined {
  if (value instanceof Date) return String(value.getTime());
  return isNullish(value) || typeof value === 'object' ? undefined : String(value);
}

/** What the field would hold if `operand` were sent for it. */
function boundText(operand: Cursor, field: ModelField): string {
  const plan = new BindingPlan({ ...field, rules: [], marker: undefined, markers: [] }, { required: false });
  const result = operand.attempt(() => plan.bindData(operand.value));
  const [error] = result.allErrors;
  if (error) operand.fail(`${error.message}.`);
  return textOf(result.target) ?? operand.fail(`cannot be compared with ${field.property}. Use present.`);
}

/** The condition of one item of `when`. */
export class StoredCondition {
  private readonly property: string;
  private readonly operands: readonly Cursor[] = [];
  private readonly present: boolean | undefined;
  private texts = new Set<string | undefined>();

  constructor(private readonly at: Cursor) {
    this.property = at.at('field').text();
    const [test, another] = ['equals', 'in', 'present'].filter((key) => !at.at(key).isAbsent);
    if (!test || another) at.fail('needs one of equals, in and present.');
    if (test === 'present') this.present = at.at(test).flag();
    else this.operands = test === 'in' ? at.at(test).items() : [at.at(test)];
    this.operands
      .find(({ value }) => !['string', 'number', 'boolean'].includes(typeof value))
      ?.fail('must be text, a number, true or false.');
  }

  /** The field may be a later or an inherited one, so its type is known only once the model is whole. */
  plan({ fields }: Model): void {
    const field =
      fields.find(({ property }) => property === this.property) ??
      this.at.at('field').fail(`there is no field "${this.property}".`);
    this.texts = new Set(this.operands.map((operand) => boundText(operand, field)));
  }

  holds(bean: object): boolean {
    const value = readProperty(bean, this.property);
    return this.present === undefined ? this.texts.has(textOf(value)) : this.present !== isNullish(value);
  }
}

import { DeclarationError } from '../core/declaration-error.js';
import { classOf } from '../core/values.js';
import type { Group } from '../declarations/groups.js';
import { modelOf } from '../model/model.js';
import { type Step, isFieldStep, resolvePath, valueAt } from '../paths/property-path.js';
import { modelType } from '../model/resolved-type.js';
import type { Class } from '../types/type.js';
import { orderOf } from './order.js';
import type { ValidationContext, Violation } from './validation-context.js';
import { type ConstraintViolation, violationsOf } from './violation.js';
import { fieldWalker } from './walkers.js';

/** The class of the object that `steps` lead to: its own, else the declared one. */
function ownerClass(steps: readonly Step[], owner: unknown, root: Class): Class | undefined {
  if (typeof owner === 'object' && owner !== null && classOf(owner) !== Object) return classOf(owner);
  if (steps.length === 0) return root;
  let type = steps.findLast(isFieldStep)?.type;
  while (type?.kind === 'container') type = type.element.type;
  return type?.kind === 'model' ? type.type : undefined;
}

/** Checks the field at `path`: that of `root`, or with no root, `value` as if it were there. */
export function validateField(
  context: ValidationContext,
  type: Class,
  root: object | undefined,
  path: string,
  value?: unknown,
): ConstraintViolation[] {
  const steps = resolvePath(path, root, modelType(type));
  const last = steps.pop();
  const owner = root && steps.reduce(valueAt, root);
  const declared = isFieldStep(last) ? ownerClass(steps, owner, type) : undefined;
  const model = declared && modelOf(declared);
  const field = model?.fields.find((one) => one === last);
  if (!field && isFieldStep(last) && last.property in Object(owner)) return [];
  if (!model || !field) throw new DeclarationError(`${type.name} has no declared field at "${path}".`);
  if (root && (owner === undefined || owner === null)) return [];
  const walk = fieldWalker(model, field, orderOf(context.settings.hints as Group[]));
  walk(root ? owner : { [field.property]: value }, context);
  for (const step of steps.toReversed()) context.prependStep(0, step);
  const violations = context.violations as Violation[];
  return violationsOf(
    root ? violations : violations.map((violation) => ({ ...violation, bean: undefined })),
    context,
    root,
    type,
  );
}

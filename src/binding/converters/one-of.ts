import { classOf, hasMembers, readProperty } from '../../core/values.js';
import { modelOf } from '../../model/model.js';
import type { OneOfType } from '../../model/resolved-type.js';
import { namedStep } from '../../paths/property-path.js';
import { typeMismatch } from '../../types/binding-failure.js';
import type { Convert } from '../binding-context.js';
import type { Scope } from '../restrictions/scope.js';
import { NOT_AN_OBJECT, convertJsonText } from './json.js';

/** The choice that a stored object stands for. */
export function storedChoice(type: OneOfType, existing: object): string | undefined {
  const variants = [...type.variants];
  const declared = variants
    .flatMap(([, one]) => modelOf(one).fields)
    .find(({ wireName }) => wireName === type.property);
  const named = readProperty(existing, declared?.property ?? type.property);
  if (named !== undefined) return type.choiceOf(named);
  const [choice] =
    variants.find(([, one]) => classOf(existing) === one) ?? variants.find(([, one]) => existing instanceof one) ?? [];
  return choice ?? type.defaultChoice;
}

/** Binds the class that the discriminator names. An existing object is kept unless another choice was sent, which the target itself refuses. */
export function oneOfConverter(type: OneOfType, scope: Scope, variants: ReadonlyMap<string, () => Convert>): Convert {
  const step = namedStep(type.property);
  const mayChoose = !scope.after(step).allowingAll.isSuppressed;
  const failure = typeMismatch('Enum', { choices: [...variants.keys()] });
  const convert: Convert = (sent, context, depth, existing) => {
    if (!hasMembers(sent)) return convertJsonText(convert, sent, NOT_AN_OBJECT, context, depth, existing);
    const named = mayChoose ? readProperty(sent, type.property) : undefined;
    const before = existing && storedChoice(type, existing);
    const choice = named === undefined && before !== undefined ? before : type.choiceOf(named);
    if (choice === undefined) return context.reject(named, failure, [step]);
    const isTarget = existing !== undefined && existing === context.setup?.target;
    if (isTarget && before !== undefined && choice !== before)
      return context.reject(named, typeMismatch('Enum', { choices: [before] }), [step]);
    return variants.get(choice)!()(sent, context, depth, isTarget || choice === before ? existing : undefined);
  };
  return convert;
}

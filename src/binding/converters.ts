import { generatesCode } from '../core/code-generation.js';
import { DeclarationError, at } from '../core/declaration-error.js';
import { readProperty, setOwn } from '../core/values.js';
import type { FieldOptions } from '../model/field.js';
import { type Model, type ModelField, modelOf, modelsIn } from '../model/model.js';
import { namedStep } from '../model/property-path.js';
import { type ContainerType, type OneOfType, type ResolvedType, type Slot, resolveType } from '../model/slot.js';
import { type Class, Json } from '../types/type.js';
import { type BeanBinding, type FieldBinding, type LazyConvert, interpretBean } from './beans.js';
import { hasMembers, interpretList, keyedConverter, setConverter, splitsOnCommas } from './containers.js';
import { type Conversion, type Convert, NOT_AN_OBJECT, mismatchOf } from './conversion.js';
import { schemaConverter } from './foreign-schema.js';
import { generateBean, generateList } from './generate.js';
import { choiceFinder, customConverter, enumConverter, scalarConverters } from './scalars.js';

function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

const ready =
  (convert: Convert): LazyConvert =>
  () =>
    convert;

const deferred =
  (converter: LazyConvert): Convert =>
  (sent, run, depth) =>
    converter()(sent, run, depth);

function listConverter(type: ResolvedType | undefined, element: LazyConvert, options: FieldOptions): LazyConvert {
  const splits = splitsOnCommas(type, options);
  return lazy(() =>
    generatesCode() ? generateList({ type, converter: element }, splits) : interpretList(deferred(element), splits),
  );
}

function containerConverter({ name, element: { type } }: ContainerType, options: FieldOptions): LazyConvert {
  const element = planConverter(type!, options);
  if (name === 'Map' || name === 'Record') return ready(keyedConverter(name, deferred(element)));
  const list = listConverter(type, element, options);
  return name === 'Set' ? ready(setConverter(deferred(list))) : list;
}

const finders = new WeakMap<OneOfType, (sent: unknown) => string | undefined>();

/** The name of the choice that a discriminator's value stands for. */
export function choiceOf(type: OneOfType, sent: unknown): string | undefined {
  if (!finders.has(type)) finders.set(type, choiceFinder([...type.variants.keys()].map((tag) => [tag, tag])));
  return finders.get(type)!(typeof sent === 'number' ? String(sent) : sent);
}

function oneOfConverter(type: OneOfType): Convert {
  const { property, variants, keepsProperty } = type;
  const reason = mismatchOf('Enum', { choices: [...variants.keys()] });
  return (sent, run, depth) => {
    if (!hasMembers(sent)) return run.mismatch(sent, NOT_AN_OBJECT);
    const named = readProperty(sent, property);
    const tag = choiceOf(type, named);
    if (tag === undefined) return run.refuse(named, reason, [namedStep(property)]);
    const { knownKeys, converter } = bindingOf(variants.get(tag)!);
    const { [property]: _, ...others } = sent;
    const isDeclared = knownKeys.has(property);
    const own = isDeclared && keepsProperty ? { ...sent, [property]: typeof named === 'string' ? tag : named } : others;
    const bean = converter()(own, run, depth) as Record<string, unknown>;
    if (keepsProperty && !isDeclared && readProperty(bean, property) === undefined) setOwn(bean, property, tag);
    return bean;
  };
}

const optionFits = {
  trim: ['String'],
  format: ['Date', 'LocalDate'],
  locale: ['Number', 'Int', 'BigInt', 'Decimal', 'Date', 'LocalDate'],
};

/** The options of a container are those of its elements. */
export function planConverter(type: ResolvedType, options: FieldOptions): LazyConvert {
  if (type.kind === 'container') return containerConverter(type, options);
  for (const [option, names] of Object.entries(optionFits)) {
    const isHarmless = option === 'trim' && (type.kind === 'scalar' || type.kind === 'enum');
    if (
      options[option as keyof FieldOptions] &&
      !isHarmless &&
      !(type.kind === 'scalar' && names.includes(type.name))
    ) {
      throw new TypeError(`the option ${option} does nothing for ${type.name}. It is for ${names.join(', ')}.`);
    }
  }
  switch (type.kind) {
    case 'scalar':
      return ready(scalarConverters[type.name](options));
    case 'enum':
      return ready(enumConverter(type.members));
    case 'custom':
      return ready(customConverter(type.definition));
    case 'schema':
      return ready(schemaConverter(type.schema));
    case 'oneOf':
      return ready(oneOfConverter(type));
    case 'model':
      return lazy(() => bindingOf(type.type).converter());
  }
}

function oneOrMany(type: ResolvedType, options: FieldOptions): LazyConvert {
  const one = planConverter(type, options);
  const many = listConverter(type, one, options);
  return ready((sent, run, depth) => (Array.isArray(sent) ? many : one)()(sent, run, depth));
}

function typeChooser({ chooseType, property, where, options }: ModelField): FieldBinding['choose'] {
  if (!chooseType) return undefined;
  const converters = new WeakMap<object, LazyConvert>();
  return (object, newObject) => {
    const answer = chooseType({ newObject, object, property });
    const chosen = typeof answer === 'function' && answer !== Object ? answer : Json;
    if (!converters.has(chosen)) converters.set(chosen, oneOrMany(resolveType(chosen, where), options));
    return converters.get(chosen)!();
  };
}

function planField(field: ModelField): FieldBinding {
  const { type, where, options, mayBeList } = field;
  if (!type) {
    throw new DeclarationError(
      `${where} has no type that bindwell can see. Add @Field(type), such as @Field(Int) or @Field(ListOf(Line)).`,
    );
  }
  return {
    field,
    converter: at(where, () => (mayBeList ? oneOrMany : planConverter)(type, options)),
    choose: typeChooser(field),
  };
}

const bindings = new WeakMap<Class, BeanBinding & { readonly converter: LazyConvert }>();

export const boundFields = (model: Model): ModelField[] => model.fields.filter((field) => field.isBound);

export function bindingOf(type: Class): BeanBinding & { readonly converter: LazyConvert } {
  if (!bindings.has(type)) {
    const model = modelOf(type);
    const fields = boundFields(model).map(planField);
    const binding = { model, fields, knownKeys: new Set(fields.map(({ field }) => field.wireName)) };
    bindings.set(type, {
      ...binding,
      converter: lazy((): Convert =>
        generatesCode() ? generateBean(binding) : (sent, run, depth) => interpretBean(binding, sent, run, depth),
      ),
    });
  }
  return bindings.get(type)!;
}

/** Binds onto an existing instance, and onto the instances in its fields, which keep what was not sent. */
export function bindOnto(type: Class, bean: object, sent: unknown, run: Conversion, depth: number): unknown {
  const binding = bindingOf(type);
  const fields = binding.fields.map((one): FieldBinding => {
    const { type: nested, property, mayBeList } = one.field;
    const held = nested?.kind === 'model' && !mayBeList ? readProperty(bean, property) : undefined;
    if (nested?.kind !== 'model' || !(held instanceof nested.type)) return one;
    return { ...one, converter: ready((inner, _, inside) => bindOnto(nested.type, held, inner, run, inside)) };
  });
  return interpretBean({ ...binding, fields }, sent, run, depth, bean);
}

/** Plans the conversion of a type and of every class in it, so that mistakes throw now. Code is generated on first use. */
export function converterOf({ type, options, where }: Slot): LazyConvert {
  for (const model of modelsIn(type, (field) => field.isBound)) bindingOf(model.type);
  return at(where, () => planConverter(type!, options));
}

import * as builtIns from '../constraints/index.js';
import { BindingPlan } from '../binding/binding-plan.js';
import type { BindingResult } from '../binding/binding-result.js';
import { verifyBindable } from '../binding/converters/planner.js';
import { refuseUnknownOptions } from '../core/declaration-error.js';
import { setOwn } from '../core/values.js';
import { declarationsOf } from '../model/annotation.js';
import { kindOf } from '../model/constraint.js';
import { Field, type FieldOptions, defineModel, fieldOptionNames } from '../model/field.js';
import { Default, type Group, flatten, group, groupSequence } from '../model/groups.js';
import { ConvertGroup, GroupSequence, Keys, Valid } from '../model/markers.js';
import { modelOf } from '../model/model.js';
import { resolveType } from '../model/resolve-type.js';
import { makeSlot, rootSlot } from '../model/slot.js';
import { ListOf, MapOf, RecordOf, SetOf } from '../types/containers.js';
import { Decimal } from '../types/decimal.js';
import type { ElementAnnotation } from '../types/element-annotation.js';
import { EnumOf } from '../types/enum.js';
import { File } from '../types/file.js';
import { Int } from '../types/int.js';
import { Json } from '../types/json.js';
import { LocalDate } from '../types/local-date.js';
import type { TypeLike } from '../types/type.js';
import { Cursor, type SchemaData } from './schema-data.js';

type Annotation = ElementAnnotation<unknown>;
type Factory = (...args: never[]) => unknown;

/** A class that was made from data. */
export type DefinedModel = new () => Record<string, unknown>;

/** What `defineSchemas` makes, by the names in the definition. */
export interface Schemas<D extends SchemaData = SchemaData> {
  readonly models: Record<keyof D['models'], DefinedModel>;
  readonly groups: Record<keyof NonNullable<D['groups']> | 'Default', Group>;
}

/** What `defineSchemas` takes beside the definition. */
export interface SchemaOptions {
  /** Your own constraints from `defineConstraint`: a list, or an object whose keys are their names in definitions. */
  readonly constraints?: readonly Factory[] | Readonly<Record<string, Factory>>;
}

const scalars = new Map<string, TypeLike>(
  Object.entries({
    string: String,
    int: Int,
    number: Number,
    bigint: BigInt,
    decimal: Decimal,
    boolean: Boolean,
    date: Date,
    localDate: LocalDate,
    file: File,
    json: Json,
  }),
);
const containers = new Map(Object.entries({ list: ListOf, set: SetOf, map: MapOf, record: RecordOf }));
const combinators = new Map(Object.entries({ AnyOf: builtIns.AnyOf, AllOf: builtIns.AllOf, NoneOf: builtIns.NoneOf }));
const fieldKeys = ['type', 'constraints', 'valid', 'convertGroup', 'each', 'eachKey', 'default', ...fieldOptionNames];

function factoriesByName(own: SchemaOptions['constraints'] = []): Map<string, Factory> {
  const byCode = (factories: readonly unknown[]) =>
    factories.map((factory) => [kindOf(factory)?.name, factory] as const);
  const given = Array.isArray(own) ? byCode(own) : Object.entries(own);
  if (given.some(([name, factory]) => name === undefined || typeof factory !== 'function')) {
    throw new TypeError('constraints must be constraints from defineConstraint, not yet called.');
  }
  const builtIn = [...Object.entries(builtIns), ...byCode(Object.values(builtIns))].filter(([, factory]) =>
    kindOf(factory),
  );
  return new Map([...builtIn, ...given] as [string, Factory][]);
}

/** Makes each named thing once, when it is first asked for, and refuses one that needs itself. */
function registry<T>(section: Cursor, noun: string, make: (name: string, at: Cursor) => T): (name: Cursor) => T {
  const defined = new Map(section.entries());
  const made = new Map<string, T>();
  const open = new Set<string>();
  return (reference) => {
    const name = reference.text();
    const at = defined.get(name) ?? reference.fail(`there is no ${noun} "${name}".`);
    if (open.has(name) || open.size > 64)
      reference.fail(`makes a cycle through the ${noun} "${name}", or too long a chain.`);
    open.add(name);
    if (!made.has(name))
      made.set(
        name,
        at.attempt(() => make(name, at)),
      );
    open.delete(name);
    return made.get(name)!;
  };
}

class Reader {
  private readonly namedGroup: (name: Cursor) => Group;
  readonly model: (name: Cursor) => DefinedModel;
  private readonly defaults = new Map<DefinedModel, [property: string, make: () => unknown][]>();

  constructor(
    root: Cursor,
    private readonly factories: ReadonlyMap<string, Factory>,
  ) {
    this.namedGroup = registry(root.at('groups'), 'group', (name, at) => {
      const { sequence, extends: parents } = at.object(['extends', 'sequence']);
      if (sequence && parents) at.fail('can have extends or sequence, but not both.');
      const members = at
        .at(sequence ? 'sequence' : 'extends')
        .items()
        .map((item) => this.group(item));
      return sequence ? groupSequence(name, flatten(members)) : group(name, { extends: members });
    });
    this.model = registry(root.at('models'), 'model', (name, at) => {
      at.object(['extends', 'fields', 'constraints', 'groupSequence']);
      if (scalars.has(name)) at.fail('has the name of a built-in type. Rename it.');
      const defaults: [string, () => unknown][] = [];
      const Base = at.at('extends').isAbsent ? class {} : this.model(at.at('extends'));
      class Defined extends Base {
        constructor() {
          super();
          for (const [property, make] of defaults) setOwn(this as never, property, make());
        }
      }
      this.defaults.set(Defined as DefinedModel, defaults);
      return Object.defineProperty(Defined as DefinedModel, 'name', { value: name });
    });
  }

  group(name: Cursor): Group {
    return name.value === 'Default' ? Default : this.namedGroup(name);
  }

  private constraint(at: Cursor): Annotation {
    const { name: _, groups, ...attributes } = at.object();
    const name = at.at('name').text();
    const options = {
      ...attributes,
      groups:
        groups === undefined
          ? undefined
          : at
              .at('groups')
              .items()
              .map((item) => this.group(item)),
    };
    const combine = combinators.get(name) as ((...args: unknown[]) => Annotation) | undefined;
    if (combine) {
      const { constraints: _parts, ...own } = options as Record<string, unknown>;
      return combine(
        ...at
          .at('constraints')
          .items()
          .map((item) => this.constraint(item)),
        own,
      );
    }
    const factory = this.factories.get(name) ?? at.at('name').fail(`there is no constraint "${name}".`);
    return at.attempt(() => factory(options as never) as Annotation);
  }

  /** Each rule is tried on its type here, so that a mistake is blamed on its own place in the definition. */
  private constraints(list: Cursor, type: TypeLike | undefined): Annotation[] {
    return list.items().map((at) => {
      const rule = this.constraint(at);
      const where = 'the value';
      at.attempt(() =>
        makeSlot(where, type && resolveType(type, where), [{ level: 0, declarations: declarationsOf(where, rule) }]),
      );
      return rule;
    });
  }

  private type(at: Cursor, field?: Cursor): TypeLike {
    const [composite, second] =
      typeof at.value === 'string' ? [] : at.isAbsent ? at.fail('is required.') : at.entries();
    const container = containers.get(composite?.[0] ?? '') as ((...args: unknown[]) => TypeLike) | undefined;
    if (!field?.at('each').isAbsent && field && !container)
      field.at('each').fail('needs a list, a set, a map or a record.');
    if (field && !field.at('eachKey').isAbsent && container !== MapOf && container !== RecordOf)
      field.at('eachKey').fail('needs a map or a record.');
    if (typeof at.value === 'string') return scalars.get(at.value) ?? this.model(at);
    if (!composite || second || (!container && composite[0] !== 'enum'))
      at.fail('must be a name, or have one key: enum, list, set, map or record.');
    const [, inside] = composite;
    if (!container) {
      const type = EnumOf(inside.items().map(({ value }) => value as string));
      return inside.attempt(() => resolveType(type, 'the type') && type);
    }
    const element = this.type(inside);
    const keys = field ? this.constraints(field.at('eachKey'), String) : [];
    return container(
      element,
      ...(field ? this.constraints(field.at('each'), element) : []),
      ...(keys.length > 0 ? [Keys(...keys)] : []),
    );
  }

  private field(at: Cursor): { type: TypeLike; options: FieldOptions; annotations: Annotation[] } {
    const data = at.object(fieldKeys);
    const type = this.type(at.at('type'), at);
    for (const key of ['name', 'format', 'locale', 'description']) if (!at.at(key).isAbsent) at.at(key).text();
    const options: FieldOptions = {
      ...Object.fromEntries(fieldOptionNames.map((key) => [key, data[key] ?? undefined])),
      trim: at.at('trim').flag(),
      writeOnly: at.at('writeOnly').flag(),
    };
    const conversions = at
      .at('convertGroup')
      .entries()
      .map(([from, to]) => ConvertGroup(this.group(new Cursor(from, to.path)), this.group(to)));
    const annotations = [
      Field(type, options),
      ...this.constraints(at.at('constraints'), type),
      ...(at.at('valid').flag() ? [Valid()] : []),
      ...conversions,
    ];
    at.attempt(() =>
      makeSlot('the field', resolveType(type, 'the field'), [
        { level: 0, declarations: declarationsOf('the field', annotations) },
      ]),
    );
    return { type, options, annotations: annotations as Annotation[] };
  }

  /** Declares a model. Gives the step that sets up its defaults, which can only run once every model is declared. */
  declare(name: string, at: Cursor): () => void {
    const type = this.model(new Cursor(name, at.path));
    const fields = at
      .at('fields')
      .entries()
      .map(([property, field]) => ({ property, at: field, ...this.field(field) }));
    for (const field of fields) field.at.attempt(() => defineModel(type, { [field.property]: field.annotations }));
    const steps = at
      .at('groupSequence')
      .items()
      .map((item) => (item.value === name ? Default : this.group(item)));
    if (!at.at('groupSequence').isAbsent && !flatten(steps).includes(Default))
      at.at('groupSequence').fail(`must contain "${name}" or "Default".`);
    defineModel(
      type,
      {},
      ...this.constraints(at.at('constraints'), type),
      ...(steps.length > 0 ? [GroupSequence(steps)] : []),
    );
    return () => {
      at.attempt(() => modelOf(type));
      for (const { property, at: field, type: fieldType, options } of fields) {
        const plan = field.attempt(
          () => new BindingPlan(rootSlot('the field', fieldType, [Field(fieldType, options)]), { required: false }),
        );
        const given = field.at('default');
        if (given.isAbsent) continue;
        const stored = given.attempt(() => structuredClone(given.value));
        const make = (): BindingResult => plan.bindData(structuredClone(stored));
        const [error] = given.attempt(make).allErrors;
        if (error) given.fail(`${error.field ?? ''} ${error.message}.`.trim());
        this.defaults.get(type)!.push([property, () => make().target]);
      }
    };
  }
}

/** Makes classes and groups from definitions that are known only at run time. Throws a `SchemaDefinitionError` for a bad one. */
export function defineSchemas<const D extends SchemaData>(definition: D, options: SchemaOptions = {}): Schemas<D> {
  refuseUnknownOptions('defineSchemas', options, ['constraints']);
  const root = new Cursor(definition, '');
  const reader = new Reader(root, factoriesByName(options.constraints));
  const groups: Record<string, Group> = Object.assign(Object.create(null), { Default });
  const models: Record<string, DefinedModel> = Object.create(null);
  for (const [name, at] of root.at('groups').entries()) {
    if (name === 'Default' && at.entries().length > 0)
      at.fail("cannot be redefined here. Use a model's groupSequence.");
    groups[name] = reader.group(new Cursor(name, at.path));
  }
  root.at('models').object();
  const declared = root.at('models').entries();
  for (const finish of declared.map(([name, at]) => reader.declare(name, at))) finish();
  for (const [name, at] of declared) {
    const type = (models[name] = reader.model(new Cursor(name, at.path)));
    at.attempt(() => verifyBindable(rootSlot('the model', type, [])));
    try {
      void new type();
    } catch (cause) {
      at.fail('has a default that contains the model itself.', cause);
    }
  }
  return { models, groups } as Schemas<D>;
}

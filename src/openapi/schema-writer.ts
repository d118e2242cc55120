import { verifyBindable } from '../binding/converters/planner.js';
import { readProperty } from '../core/values.js';
import type { JsonSchema } from '../model/constraint.js';
import type { FieldOptions } from '../model/field.js';
import { Default, withAncestors } from '../model/groups.js';
import { type Model, type ModelField, boundFields, modelOf, modelsIn, sampleOf } from '../model/model.js';
import { type OneOfType, type ResolvedType, isListType, modelType } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import { type Slot, slotHasRules } from '../model/slot.js';
import { readTransformer } from '../model/transformer.js';
import { toPlain } from '../output/to-plain.js';
import { configured } from '../types/definition.js';
import { type StandardSchema, isStandardSchema } from '../types/standard-schema.js';
import type { Class } from '../types/type.js';
import { type Pass, passOf } from '../validation/order.js';
import { inPass, nestedOrder } from '../validation/plan.js';
import { both, orNull, refuses, ruleKeywords, ruleSentence } from './keywords.js';

/** One way of using a class. Each gets a schema of its own. */
export interface Use {
  /** The groups that are validated, or none if nothing is. */
  readonly pass: Pass;
  readonly partial?: boolean | undefined;
  readonly rejectsUnknown?: boolean | undefined;
  /** For a response, which has the fields that `toPlain` writes. */
  readonly isOutput?: boolean;
}

const applying = (rules: readonly Rule[], { pass }: Use): Rule[] => (pass.size > 0 ? rules.filter(inPass(pass)) : []);

function withRules(schema: JsonSchema, rules: readonly Rule[]): [schema: JsonSchema, sentences: string[]] {
  const expressed = rules.map(ruleKeywords);
  return [
    expressed.reduce<JsonSchema>((all, keywords) => both(all, keywords ?? {}), schema),
    rules.filter((rule, index) => !expressed[index] && !rule.constraint.foreign).map(ruleSentence),
  ];
}

function annotated(schema: JsonSchema, sentences: readonly (string | undefined)[], example?: unknown): JsonSchema {
  const description = sentences.filter(Boolean).join('\n');
  return {
    ...schema,
    ...(description && { description }),
    ...(example !== undefined && { examples: [asJson(example)] }),
  };
}

export const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify(toPlain(value)) ?? 'null');

export function fieldsOf(model: Model, { isOutput }: Use): readonly ModelField[] {
  if (!isOutput) return boundFields(model);
  const { properties, excludesOthers } = readTransformer(model.type, 'toPlain');
  return model.fields.filter(({ property, isAccessor, options }) => {
    const { isExcluded = excludesOthers, isExposed = false } = properties.get(property) ?? {};
    return !isExcluded && !options.writeOnly && (isExposed || !isAccessor);
  });
}

/** A redefined default brings in the groups of its sequence, for the class's own rules. */
function ownUse({ defaultSequence }: Model, use: Use): Use {
  const isRedefined = defaultSequence && use.pass.has(Default);
  return isRedefined ? { ...use, pass: passOf([...use.pass, ...withAncestors(defaultSequence.groups)]) } : use;
}

/** A field, as a member of an object or as a parameter. */
export interface Member {
  readonly schema: JsonSchema;
  readonly isRequired: boolean;
}

/** Writes the schemas of types, and collects those of the classes in them as definitions. */
export class SchemaWriter {
  readonly definitions = new Map<string, JsonSchema>();
  private readonly names = new Map<object, Map<string, string>>();

  constructor(
    /** What a reference to a definition starts with. */
    private readonly base: string,
    private readonly isOpenApi: boolean,
  ) {}

  /** The schema of an argument. Its own rules always count, and its marker decides about those inside. */
  argument(slot: Slot, use: Use): JsonSchema {
    verifyBindable(slot);
    return this.value(
      slot,
      { ...use, pass: passOf([Default, ...use.pass]) },
      use.pass.size > 0 ? use.pass : undefined,
      false,
      true,
    );
  }

  /** The use of the classes in a slot, given that of the slot's owner. */
  inside(slot: Slot, use: Use, inherited?: Pass): Use {
    const order = use.pass.size > 0 ? nestedOrder(slot, use.pass, inherited && [[inherited]]) : undefined;
    return { ...use, pass: passOf(order?.flat().flatMap((pass) => [...pass]) ?? []) };
  }

  member(model: Model, field: ModelField, use: Use, isNullable = true): Member {
    const own = ownUse(model, use);
    const sample = (): unknown => readProperty(sampleOf(model.type), field.property);
    const initial = use.partial || field.isAccessor ? undefined : sample();
    const isRequired = !use.partial && applying(field.rules, own).some((rule) => refuses(rule, initial));
    const schema = this.value(field, use, undefined, isNullable, false, own);
    // An initialiser that reads the clock or draws a number is no default to print.
    const isSteady = (): boolean => JSON.stringify(asJson(initial)) === JSON.stringify(asJson(sample()));
    const hasDefault =
      initial !== undefined && initial !== null && !isRequired && !(initial instanceof Date) && isSteady();
    return { schema: hasDefault ? { ...schema, default: asJson(initial) } : schema, isRequired };
  }

  private value(
    slot: Slot & { mayBeList?: boolean },
    use: Use,
    inherited: Pass | undefined,
    isNullable: boolean,
    isRoot = false,
    own = use,
  ): JsonSchema {
    const rules = applying(slot.rules, own);
    const inside = isRoot ? { ...use, pass: inherited ?? passOf([]) } : this.inside(slot, use, inherited);
    const one = this.type(slot.type, slot.options, use, inside);
    const [schema, sentences] = withRules(
      slot.mayBeList ? { anyOf: [one, { type: 'array', items: one }] } : one,
      rules,
    );
    const { description, example, format } = slot.options;
    const allowsNull = isNullable && !rules.some((rule) => refuses(rule, null));
    const isOnlyNull = allowsNull && rules.some(({ code }) => code === 'Null');
    const whole = isOnlyNull
      ? { type: 'null' }
      : allowsNull
        ? orNull(schema)
        : Object.keys(schema).length === 0 && isNullable
          ? { not: { type: 'null' } }
          : schema;
    return annotated(whole, [description, format && `Written as ${format}.`, ...sentences], example);
  }

  private type(type: ResolvedType | undefined, options: FieldOptions, owner: Use, inside: Use): JsonSchema {
    switch (type?.kind) {
      case undefined:
        return {};
      case 'value': {
        const { identity, jsonSchema } = configured(type.definition, options);
        return isStandardSchema(identity)
          ? this.foreign(identity, inside)
          : structuredClone({ ...(jsonSchema ?? { title: type.name }) });
      }
      case 'model':
        return { $ref: this.model(type.type, inside) };
      case 'oneOf':
        return this.oneOf(type, inside);
      case 'container': {
        const slot = { ...type.element, options: { format: options.format } };
        const element = this.value(slot, owner, inside.pass.size > 0 ? inside.pass : undefined, true);
        if (isListType(type)) return { type: 'array', items: element };
        const hasKeyRules = applying(type.key.rules, owner).length > 0;
        return {
          type: 'object',
          additionalProperties: element,
          ...(hasKeyRules && { propertyNames: this.value(type.key, owner, undefined, false) }),
        };
      }
    }
  }

  private oneOf({ property, variants }: OneOfType, use: Use): JsonSchema {
    const references = [...variants].map(([tag, variant]) => [tag, this.model(variant, use, [property, tag])] as const);
    return {
      oneOf: references.map(([, $ref]) => ({ $ref })),
      ...(this.isOpenApi && { discriminator: { propertyName: property, mapping: Object.fromEntries(references) } }),
    };
  }

  /** Asks a Standard Schema for its JSON Schema, which not every library has. */
  private foreign(schema: StandardSchema, { isOutput }: Use): JsonSchema {
    const { jsonSchema, vendor } = schema['~standard'] as {
      vendor: string;
      jsonSchema?: Record<string, (options: object) => JsonSchema>;
    };
    let written: JsonSchema | undefined;
    try {
      written = jsonSchema?.[isOutput ? 'output' : 'input']?.({ target: 'draft-2020-12' });
    } catch {
      // A library throws for what JSON Schema cannot express, such as a transform.
    }
    if (!written) return { title: `A value that a ${vendor} schema checks` };
    const { $schema: _, ...body } = written;
    const text = JSON.stringify(body);
    if (!text.includes('"$ref":"#')) return JSON.parse(text);
    return {
      $ref: this.define(schema, String(isOutput), 'Schema', (self) =>
        JSON.parse(text.replaceAll('"$ref":"#', `"$ref":"${self}`)),
      ),
    };
  }

  private define(owner: object, variant: string, wanted: string, write: (self: string) => JsonSchema): string {
    const names = this.names.get(owner) ?? this.names.set(owner, new Map()).get(owner)!;
    if (!names.has(variant)) {
      const stem = wanted.replace(/[^\w.-]/g, '_') || 'Model';
      let name = stem;
      for (let count = 2; this.definitions.has(name); count++) name = `${stem}${count}`;
      names.set(variant, name);
      this.definitions.set(name, {}).set(name, write(this.base + name));
    }
    return this.base + names.get(variant)!;
  }

  /** A reference to a class's schema. Its name says how it differs from plain `Valid`: `User`, `User_Create`, `User_Partial`. */
  private model(type: Class, use: Use, tag?: readonly [property: string, value: string]): string {
    const model = modelOf(type);
    const reachable = modelsIn(modelType(type));
    const hasRules = reachable.some(({ rules, fields }) => rules.length > 0 || fields.some(slotHasRules));
    const groups = hasRules ? [...use.pass] : [Default];
    const differsAsOutput =
      use.isOutput &&
      reachable.some(
        (one) =>
          String(fieldsOf(one, use).map(({ where }) => where)) !== String(boundFields(one).map(({ where }) => where)),
      );
    const suffixes = [
      ...(groups.length === 0 ? ['Unchecked'] : groups.filter((group) => group !== Default).map(String)),
      ...(use.partial ? ['Partial'] : []),
      ...(use.rejectsUnknown ? ['Strict'] : []),
      ...(differsAsOutput ? ['Response'] : []),
    ];
    const variant = JSON.stringify([groups.map(({ id }) => id), suffixes, tag]);
    return this.define(type, variant, [model.name, ...suffixes].join('_'), () => this.object(model, use, tag));
  }

  /** The schema of a class, leaving out the fields named in `except`. */
  object(model: Model, use: Use, tag?: readonly [string, string], except: readonly string[] = []): JsonSchema {
    const fields = fieldsOf(model, use).filter(({ wireName }) => !except.includes(wireName));
    const members = new Map(fields.map((field) => [field.wireName, this.member(model, field, use)]));
    if (tag) members.set(tag[0], { schema: { type: 'string', const: tag[1] }, isRequired: true });
    const required = [...members].filter(([, { isRequired }]) => isRequired).map(([name]) => name);
    const object = {
      type: 'object',
      properties: Object.fromEntries([...members].map(([name, { schema }]) => [name, schema])),
      ...(required.length > 0 && { required }),
      ...(use.rejectsUnknown && { additionalProperties: false }),
    };
    const getters = model.fields.filter((field) => !field.isBound && field.isAccessor && !members.has(field.wireName));
    const [schema, sentences] = withRules(object, applying(model.rules, ownUse(model, use)));
    const computed = getters.flatMap((field) =>
      applying(field.rules, ownUse(model, use)).map((rule) => `${field.wireName}, ${ruleSentence(rule)}`),
    );
    return annotated(schema, [...sentences, ...computed]);
  }
}

import { verifyBindable } from '../binding/converters/planner.js';
import { getOrSet, memoize } from '../core/cache.js';
import type { JsonSchema } from '../declarations/constraint.js';
import type { FieldOptions } from '../declarations/field.js';
import { Default, Group } from '../declarations/groups.js';
import { modelOf, modelsIn } from '../model/model.js';
import { type ContainerType, type OneOfType, type ResolvedType, type Slot, modelType } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import { rulesIn } from '../model/slot.js';
import { type TypeDefinition, configured } from '../types/definition.js';
import type { Class } from '../types/type.js';
import { groupSetOf } from '../validation/order.js';
import { type Discriminator, classSchema } from './class-schema.js';
import { exampleOf, schemaAt } from './defaults.js';
import { Definitions } from './definitions.js';
import { embed } from './embedding.js';
import { withExample } from './examples.js';
import { described, withNullMembersOptional, withoutDefaults, withoutNull } from './keywords.js';
import { withKeywords, withNullAsRuled, withRules } from './rules.js';
import { withTextHints } from './text-hints.js';
import { type Use, foreignHints, placeOf, rulesFor, useInside } from './use.js';

/** A `comparison` is written only to see whether a place changes a class's schema. */
type Dialect = 'openApi' | 'jsonSchema' | 'comparison';

function annotated(
  schema: JsonSchema,
  slot: Slot,
  rules: readonly Rule[],
  sentences: readonly string[],
  use: Use,
): JsonSchema {
  const { description, example, format } = slot.options;
  const lines = [description, !use.isOutput && format && `Written as ${format}.`, ...sentences];
  const place = placeOf(use);
  const shown =
    example === undefined ? withExample(schema, slot, rules, place) : { ...schema, examples: [exampleOf(slot, place)] };
  return withTextHints(described(shown, lines), slot);
}

/** The rules of a class and of those in it, less the ones that hold in every use. */
const rulesReached = memoize((type: Class): readonly Rule[] =>
  modelsIn(modelType(type))
    .flatMap((model) => [...model.rules, ...model.fields.flatMap(rulesIn)])
    .filter((rule) => !rule.isInEveryGroup),
);

/** The groups that make a difference to a class. */
const groupsFor = (type: Class, { groupSet }: Use): Group[] =>
  rulesReached(type).some(({ constraint }) => !constraint.foreign) ? [...groupSet] : [Default];

/** The names of the hints that make a difference to another library's rules in a class. */
function hintsFor(type: Class, use: Use): string[] {
  if (!rulesReached(type).some(({ constraint }) => constraint.foreign)) return [];
  const hints = foreignHints(use)?.filter((hint) => typeof hint === 'string' || hint instanceof Group);
  return hints?.map(String) ?? ['Unchecked'];
}

/** How a use differs from plain `Valid`, for a name such as `User_Create_Partial`. */
const suffixesOf = (groups: readonly Group[], use: Use): string[] =>
  [
    groups.length === 0 && 'Unchecked',
    ...groups.filter((group) => group !== Default).map(String),
    use.partial && 'Partial',
    use.isPatch && 'Patch',
    use.rejectsUnknown && 'Strict',
    use.omitsNulls && 'NoNulls',
  ].filter((suffix) => typeof suffix === 'string');

/** Writes the schemas of types, and collects those of the classes in them as definitions. */
export class SchemaWriter {
  private readonly comparisons = new Map<Class, Map<string, boolean>>();

  constructor(
    readonly definitions: Definitions,
    readonly dialect: Dialect,
  ) {}

  /** The schema of an argument or a response. Its own rules always count, and `use` is for the classes in it. */
  root(slot: Slot, use: Use): JsonSchema {
    if (!use.isOutput) verifyBindable(slot);
    const own = { ...use, groupSet: groupSetOf([Default, ...use.groupSet]) };
    const rules = rulesFor(slot.rules, own);
    const inside = { ...use, isHidden: slot.options.writeOnly };
    const [schema, sentences] = withKeywords(this.type(slot.type, slot.options, own, inside), rules);
    return annotated(schema, slot, rules, sentences, use);
  }

  /** The schema of a field or an element, under the rules that apply to it. */
  field(slot: Slot & { mayBeList?: boolean }, rules: readonly Rule[], owner: Use, container?: Use): JsonSchema {
    const one = this.type(slot.type, slot.options, owner, useInside(slot, owner, container));
    const [schema, sentences] = withKeywords(
      slot.mayBeList ? { anyOf: [one, { type: 'array', items: one }] } : one,
      rules,
    );
    return annotated(withNullAsRuled(schema, rules), slot, rules, sentences, owner);
  }

  /** `owner` decides about the rules of elements, and `inside` about those of classes. */
  private type(type: ResolvedType | undefined, options: FieldOptions, owner: Use, inside: Use): JsonSchema {
    switch (type?.kind) {
      case undefined:
        return {};
      case 'value':
        if (inside.isOutput && type.presents) return this.type(type.presents, options, owner, inside);
        return this.value(configured(type.definition, options), inside);
      case 'model':
        return { $ref: this.model(type.type, inside) };
      case 'oneOf':
        return this.oneOf(type, inside);
      case 'container':
        return this.container(type, options, owner, inside);
    }
  }

  private value(definition: TypeDefinition, use: Use): JsonSchema {
    const place = placeOf(use);
    const schema = use.isHidden ? withoutDefaults(schemaAt(definition, place)) : schemaAt(definition, place);
    const inRequests = place.isOutput ? schemaAt(definition, { ...place, isOutput: false }) : schema;
    return embed(use.omitsNulls ? withNullMembersOptional(schema) : schema, inRequests, this.definitions);
  }

  private container(type: ContainerType, options: FieldOptions, owner: Use, inside: Use): JsonSchema {
    const { description: _description, example: _example, ...ofElements } = options;
    const slot = { ...type.element, options: ofElements };
    const element = this.field(slot, rulesFor(slot.rules, owner), owner, inside);
    if (!type.container.isKeyed) return { type: 'array', items: element };
    const keyRules = rulesFor(type.key.rules, owner);
    return {
      type: 'object',
      additionalProperties: inside.omitsNulls ? withoutNull(element) : element,
      ...(keyRules.length > 0 && { propertyNames: withRules({ type: 'string' }, keyRules) }),
    };
  }

  private oneOf({ property, variants, defaultChoice }: OneOfType, use: Use): JsonSchema {
    const isRequired = (choice: string): boolean => use.isOutput || (!use.isPatch && choice !== defaultChoice);
    const mapping = [...variants].map(
      ([choice, type]) =>
        [choice, this.model(type, use, { property, choice, isRequired: isRequired(choice) })] as const,
    );
    const choices = mapping.map(([, $ref]) => ({ $ref }));
    // With no discriminator, the stored object's choice stands, and a patch may fit any.
    if (use.isPatch) return { anyOf: choices };
    // OpenAPI's discriminator is a member that is always there.
    if (this.dialect === 'jsonSchema' || ![...variants.keys()].every(isRequired)) return { oneOf: choices };
    return { oneOf: choices, discriminator: { propertyName: property, mapping: Object.fromEntries(mapping) } };
  }

  /** A reference to a class's schema. */
  private model(type: Class, use: Use, tag?: Discriminator): string {
    const model = modelOf(type);
    const groups = groupsFor(type, use);
    const suffixes = [...new Set([...hintsFor(type, use), ...suffixesOf(groups, use)])];
    const variant = [groups.map(({ id }) => id), suffixes, tag];
    const place = use.isOutput ? 'Response' : use.isText && 'Form';
    const ifChanged = (suffix: string, usual: Use): string[] =>
      this.differs(type, use, usual, JSON.stringify([variant, place, use.isHidden, suffix])) ? [suffix] : [];
    const places = [
      ...(place ? ifChanged(place, { ...use, isOutput: false, isText: false }) : []),
      ...(use.isHidden ? ifChanged('WriteOnly', { ...use, isHidden: false }) : []),
    ];
    return this.definitions.define(
      type,
      JSON.stringify([variant, places]),
      [model.name, ...suffixes, ...places].join('_'),
      () => classSchema(model, use, this, tag),
    );
  }

  /** Whether a class, or one in it, has another schema in a use than in the usual one. */
  private differs(type: Class, use: Use, usual: Use, key: string): boolean {
    if (this.dialect === 'comparison') return false;
    const known = getOrSet(this.comparisons, type, () => new Map());
    function written(one: Use): string {
      const writer = new SchemaWriter(new Definitions('#'), 'comparison');
      writer.model(type, one);
      return JSON.stringify([...writer.definitions.schemas]);
    }
    return getOrSet(known, key, () => written(use) !== written(usual));
  }
}

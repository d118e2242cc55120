import * as builtIns from '../constraints/index.js';
import { declarationsOf } from '../declarations/annotation.js';
import { kindOf } from '../declarations/constraint.js';
import { Default, type Group, flatten, group, groupSequence } from '../declarations/groups.js';
import { Valid } from '../declarations/markers.js';
import { When } from '../declarations/when.js';
import type { Slot } from '../model/resolved-type.js';
import { makeSlot, resolveType } from '../model/slot.js';
import type { ElementAnnotation, TypeLike } from '../types/type.js';
import { type Cursor, type Registry, registry } from './cursor.js';
import { StoredCondition } from './stored-condition.js';

/** An annotation that was read from a definition. */
export type ReadAnnotation = ElementAnnotation<unknown>;

type Factory = (...args: never[]) => unknown;

/** Constraints from `defineConstraint`: a list, or an object whose keys are their names in definitions. */
export type OwnConstraints = readonly Factory[] | Readonly<Record<string, Factory>>;

const combinators = new Map(Object.entries({ AnyOf: builtIns.AnyOf, AllOf: builtIns.AllOf, NoneOf: builtIns.NoneOf }));

function factoriesByName(own: OwnConstraints): Map<string, Factory> {
  const byCode = (factories: readonly unknown[]) =>
    factories.map((factory) => [kindOf(factory)?.name, factory] as const);
  const given = Array.isArray(own) ? byCode(own) : Object.entries(own);
  if (given.some(([name, factory]) => name === undefined || typeof factory !== 'function')) {
    throw new TypeError('constraints must be constraints from defineConstraint, not yet called.');
  }
  const builtIn = [...Object.entries(builtIns), ...byCode(Object.values(builtIns))];
  return new Map([...builtIn.filter(([, factory]) => kindOf(factory)), ...given] as [string, Factory][]);
}

/** The slot that some annotations make of a type. It throws for a mistake in them. */
export function slotOf(where: string, type: TypeLike, annotations: unknown): Slot {
  return makeSlot(where, resolveType(type, where), [{ level: 0, declarations: declarationsOf(where, annotations) }]);
}

/** Reads the groups, constraints and conditions of one definition. */
export class RuleReader {
  /** Those that were read since they were last taken. */
  readonly conditions: StoredCondition[] = [];
  private readonly namedGroup: Registry<Group>;
  private readonly factories: ReadonlyMap<string, Factory>;

  constructor(groups: Cursor, own: OwnConstraints) {
    this.factories = factoriesByName(own);
    this.namedGroup = registry(groups, 'group', (name, at) => {
      const { sequence, extends: parents } = at.object(['extends', 'sequence']);
      if (sequence && parents) at.fail('can have extends or sequence, but not both.');
      if (sequence) return groupSequence(name, flatten(this.groups(at.at('sequence'))));
      return group(name, { extends: this.groups(at.at('extends')) });
    });
  }

  group(name: Cursor): Group {
    return name.value === 'Default' ? Default : this.namedGroup(name);
  }

  private groups(list: Cursor): Group[] {
    return list.items().map((item) => this.group(item));
  }

  private constraint(at: Cursor): ReadAnnotation {
    const { name: _, groups, ...attributes } = at.object();
    const name = at.at('name').text();
    const options = { ...attributes, groups: groups === undefined ? undefined : this.groups(at.at('groups')) };
    const combine = combinators.get(name) as ((...args: unknown[]) => ReadAnnotation) | undefined;
    if (combine) {
      const { constraints: _parts, ...own } = options as Record<string, unknown>;
      const parts = at.at('constraints').items();
      return combine(...parts.map((part) => this.constraint(part)), own);
    }
    const factory = this.factories.get(name) ?? at.at('name').fail(`there is no constraint "${name}".`);
    return at.attempt(() => factory(options as never) as ReadAnnotation);
  }

  /** Each rule is tried on its type here, so that a mistake is blamed on its own place in the definition. */
  constraints(list: Cursor, type: TypeLike): ReadAnnotation[] {
    return list.items().map((at) => {
      const rule = this.constraint(at);
      at.attempt(() => slotOf('the value', type, rule));
      return rule;
    });
  }

  conditional(at: Cursor, type: TypeLike): ReadAnnotation {
    at.object(['field', 'equals', 'in', 'present', 'constraints', 'valid']);
    const condition = new StoredCondition(at);
    this.conditions.push(condition);
    const rules = [...this.constraints(at.at('constraints'), type), ...(at.at('valid').flag() ? [Valid()] : [])];
    if (rules.length === 0) at.fail('needs constraints or valid.');
    return When((bean: object) => condition.holds(bean), ...rules);
  }
}

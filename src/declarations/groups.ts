import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { reachable } from '../core/values.js';

let lastId = 0;

/** A validation group, or an ordered sequence of groups. Made by `group` and `groupSequence`. */
export class Group {
  /** @internal Sorts the groups of a set. */
  readonly id = ++lastId;

  constructor(
    readonly name: string,
    /** @internal */
    readonly parents: readonly Group[],
    /** @internal Present on a sequence. */
    readonly steps?: () => readonly Group[],
  ) {}

  toString(): string {
    return this.name;
  }
}

/** Throws unless it is given an array of groups. */
export function groupList(where: string, groups: unknown): readonly Group[] {
  if (Array.isArray(groups) && groups.every((item) => item instanceof Group)) return groups;
  throw new DeclarationError(`${where} must be an array of groups. Make each with group('Name').`);
}

/** Makes a group. Validating it also validates the groups that it extends. */
export function group(name: string, options: { extends?: readonly Group[] } = {}): Group {
  refuseUnknownOptions(`The group ${name}`, options, ['extends']);
  const parents = groupList(`What the group ${name} extends`, options.extends ?? []);
  const sequence = parents.find((parent) => parent.steps);
  if (sequence)
    throw new DeclarationError(`${name} cannot extend the sequence ${sequence}. Extend its groups instead.`);
  return new Group(name, parents);
}

/** Makes a sequence: its groups are validated in order, up to the first that has a violation. */
export function groupSequence(name: string, groups: readonly Group[] | (() => readonly Group[])): Group {
  return new Group(name, [], () => groupList(`The sequence ${name}`, typeof groups === 'function' ? groups() : groups));
}

/** The group of every rule that names none. */
export const Default: Group = group('Default');

/** Some groups, and all that they extend. */
export const withAncestors = (groups: readonly Group[]): Group[] => reachable(groups, ({ parents }) => parents);

/** The plain groups that a list stands for, in order, with nested sequences written out. */
export function flatten(groups: readonly Group[], open: readonly Group[] = []): Group[] {
  const plain = groups.flatMap((member) => {
    if (!member.steps) return [member];
    const trail = [...open, member];
    if (open.includes(member)) {
      throw new DeclarationError(`The group sequence ${trail.join(' → ')} is a cycle. Take ${member} out of it.`);
    }
    return flatten(member.steps(), trail);
  });
  return [...new Set(plain)];
}

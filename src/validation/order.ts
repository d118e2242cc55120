import { getOrSet, memoize } from '../core/cache.js';
import { type Group, flatten, withAncestors } from '../declarations/groups.js';
import type { Rule } from '../model/rule.js';
import { wireKey } from '../paths/property-path.js';
import {
  type ValidationContext,
  type Violation,
  type ViolationOrPending,
  isPending,
  settle,
} from './validation-context.js';

/** Groups that are validated together, in one walk. Equal sets are the same object. */
export type GroupSet = ReadonlySet<Group>;

/** Sequences of groups. Every sequence is validated, each up to its first step that has a violation. */
export type Order = readonly (readonly GroupSet[])[];

interface Node<T> {
  readonly next: WeakMap<Group, Node<T>>;
  value?: T;
}

/** Caches by a list of groups, without keeping a discarded group alive. */
function cacheByGroups<T>(make: (groups: readonly Group[]) => T): (groups: readonly Group[]) => T {
  const root: Node<T> = { next: new WeakMap() };
  return (groups) => {
    let node = root;
    for (const group of groups) node = getOrSet(node.next, group, () => ({ next: new WeakMap() }));
    return (node.value ??= make(groups));
  };
}

/** Caches by a class or a slot and then by a group set, without keeping either alive. */
export function cacheByGroupSet<K extends object, T>(
  make: (key: K, groupSet: GroupSet) => T,
): (key: K, groupSet: GroupSet) => T {
  const byKey = memoize((key: K) => memoize((groupSet: GroupSet) => make(key, groupSet)));
  return (key, groupSet) => byKey(key)(groupSet);
}

const sortedGroupSet = cacheByGroups<GroupSet>((groups) => new Set(groups));

/** The group set of exactly these groups. */
export const groupSetOf = (groups: readonly Group[]): GroupSet =>
  sortedGroupSet([...new Set(groups)].toSorted((a, b) => a.id - b.id));

/** The order of no group, which checks only what `RequiredByDefault` and `Optional` promise. */
export const PRESENCE_ONLY: Order = [[groupSetOf([])]];

/** One group set for the groups, the steps of their sequences and all that they extend. */
export const groupSetFor = (groups: readonly Group[]): GroupSet => groupSetOf(withAncestors(flatten(groups)));

function makeOrder(requested: readonly Group[], alsoExactly: readonly Group[]): Order {
  const plain = [...alsoExactly, ...withAncestors(requested.filter((group) => !group.steps))];
  const sequences = [...new Set(requested)]
    .filter((group) => group.steps)
    .map((sequence) => flatten([sequence]).map((step) => groupSetOf(withAncestors([step]))));
  return [...(plain.length > 0 ? [[groupSetOf(plain)]] : []), ...sequences.filter((sequence) => sequence.length > 0)];
}

/** The order in which requested groups and sequences are validated. */
export const orderOf = cacheByGroups((groups) => makeOrder(groups, []));

/** What a group set becomes beyond `ConvertGroup`. Only a converted group brings in the groups that it extends. */
export const convertedOrder = (groupSet: GroupSet, conversions: ReadonlyMap<Group, Group>): Order =>
  makeOrder(
    [...groupSet].flatMap((group) => conversions.get(group) ?? []),
    [...groupSet].filter((group) => !conversions.has(group)),
  );

/** One order that validates all that several do. Their plain groups share one walk. */
export function joinedOrder(orders: readonly Order[]): Order {
  const all = orders.flat();
  const plain = all.filter(({ length }) => length === 1).flatMap(([groupSet]) => [...groupSet!]);
  return [...(plain.length > 0 ? [[groupSetOf(plain)]] : []), ...all.filter(({ length }) => length > 1)];
}

/** The group set of an order that has no sequence in it. */
export const onlyGroupSet = (order: Order): GroupSet | undefined =>
  order.length === 1 && order[0]!.length === 1 ? order[0]![0] : undefined;

/** Gives the violations that earlier calls have not had, since a rule in two groups is reported once. */
function newViolationsOnly(): (violations: readonly Violation[]) => Violation[] {
  const seen = new Map<Rule, Set<string>>();
  return (violations) => {
    const paths = violations.map(({ steps }) => JSON.stringify(steps.map(wireKey)));
    const fresh = violations.filter(({ rule }, index) => !seen.get(rule)?.has(paths[index]!));
    for (const [index, { rule }] of violations.entries())
      seen.set(rule, (seen.get(rule) ?? new Set<string>()).add(paths[index]!));
    return fresh;
  };
}

/** Walks each sequence up to its first violation. After a step with async rules, the rest waits for them. */
export function walkSequences<T>(
  sequences: readonly (readonly T[])[],
  walk: (step: T) => void,
  context: ValidationContext,
  stopsAt: 'a new violation' | 'any violation' = 'a new violation',
): void {
  context.remember();
  let onlyNew: ReturnType<typeof newViolationsOnly> | undefined;
  function after(violations: readonly Violation[], sequence: number, index: number): ViolationOrPending[] {
    const fresh = (onlyNew ??= newViolationsOnly())(violations);
    const stops =
      (stopsAt === 'any violation' ? violations : fresh).length > 0 || index + 1 === sequences[sequence]!.length;
    return [...fresh, ...(stops ? from(sequence + 1, 0) : from(sequence, index + 1))];
  }
  function from(sequence: number, index: number): ViolationOrPending[] {
    if (sequence === sequences.length || context.stopped) return [];
    const start = context.violations.length;
    walk(sequences[sequence]![index]!);
    if (context.violations.length === start)
      return index + 1 === sequences[sequence]!.length ? from(sequence + 1, 0) : from(sequence, index + 1);
    const entries = context.violations.splice(start);
    if (!entries.some(isPending)) return after(entries as Violation[], sequence, index);
    return [{ steps: [], settle: async () => settle(after(await settle(entries), sequence, index)) }];
  }
  for (const entry of from(0, 0)) context.violations.push(entry);
}

/** Walks each group set of an order. */
export function walkOrder(order: Order, walk: (groupSet: GroupSet) => void, context: ValidationContext): void {
  const groupSet = onlyGroupSet(order);
  if (groupSet) walk(groupSet);
  else walkSequences(order, walk, context);
}

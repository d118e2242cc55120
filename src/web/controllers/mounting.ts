import { inReleasedOrder } from '../../compat/route-order.js';
import { getOrSet } from '../../core/cache.js';
import { type MaybePromise, andThen } from '../../core/promises.js';
import { warn } from '../../core/warnings.js';
import type { Exchange } from '../exchange.js';
import { conditionsKey, hasConditions } from './conditions.js';
import { type Endpoint, planEndpoints } from './endpoints.js';
import { withMethodName } from './handlers.js';
import { type RouterSyntax, compareRanks } from './paths.js';
import { EndpointGroup } from './selection.js';

/** Tells whether a route takes a request that the router has brought to it. If so, it has set the path variables. */
export type Gate = (exchange: Exchange) => MaybePromise<boolean>;

/** What `mount` needs of an app or a router. */
export interface HostRouter {
  /** The app or the router itself. */
  readonly target: object;
  readonly syntax: RouterSyntax;
  /** Whether a prefix may give its routes a path variable of this name. */
  mayGive(name: string): boolean;
  /** Adds a route that serves an endpoint. A request that the gate does not take goes on to the next route. */
  serve(endpoint: Endpoint, gate: Gate | undefined): void;
  /** Adds a route at an endpoint's path whose gate takes no request, and throws for one that no mapping fits. */
  refuse(endpoint: Endpoint, gate: Gate): void;
}

/** By app or router, so that controllers can share a path when they are mounted one by one. */
const groupsByTarget = new WeakMap<object, Map<string, EndpointGroup>>();

const pathArguments = ({ route }: Endpoint) =>
  route.arguments.filter(({ resolver }) => resolver.in === 'path' && resolver.read);

function warnOfMissingVariables(endpoints: readonly Endpoint[], router: HostRouter): void {
  const messages = new Set<string>();
  for (const endpoint of endpoints) {
    const { where, pattern, controller, methodName } = endpoint;
    for (const { name, options } of pathArguments(endpoint)) {
      const names = [name, ...(options.aliases ?? [])];
      // An optional variable has to be in only one of the method's paths.
      const isOptional = options.required === false || options.default !== undefined;
      const own = isOptional
        ? endpoints.filter((one) => one.controller === controller && one.methodName === methodName)
        : [endpoint];
      const variables = own.flatMap((one) => one.pattern.variables);
      if (names.some((one) => router.mayGive(one) || variables.some((variable) => variable.name === one))) continue;
      messages.add(
        `${where}: the path ${pattern.text} has no variable "${name}". Unless an outer router gives it, add {${name}} to the path or correct the argument's name.`,
      );
    }
  }
  for (const message of messages) warn(message);
}

/** An endpoint with no conditions from an earlier call of `mount` has no gate, so it takes every request of its path. */
function warnIfUnreachable(endpoint: Endpoint, group: EndpointGroup, mountedNow: ReadonlySet<Endpoint>): void {
  const { where, method, pattern, conditions, isAnyMethod } = endpoint;
  const route = `${method.toUpperCase()} ${pattern.text}`;
  const key = conditionsKey(conditions);
  const equal = group.endpoints.find((one) => one.isAnyMethod === isAnyMethod && conditionsKey(one.conditions) === key);
  const open = group.endpoints.find((one) => !mountedNow.has(one) && !hasConditions(one.conditions));
  if (equal)
    warn(
      `${where} and ${equal.where} both map ${route}, and ${equal.where} gets the requests. Change a path or add a condition.`,
    );
  else if (open)
    warn(
      `${where}: ${open.where} was mounted earlier and takes every ${route}. Give both controllers to one call of mount.`,
    );
}

/** Matches what the router could not, and then asks `accepts`. The path variables change only if both agree. */
function gateFor(endpoint: Endpoint, accepts: Gate | undefined): Gate | undefined {
  const { refine, variables } = endpoint.pattern;
  // A router leaves out a rest that is empty, but an argument that is required has to have a value.
  const rest = variables.find(({ isRest }) => isRest)?.name;
  const needsRest = pathArguments(endpoint).some(({ name, options }) => name === rest && options.required !== false);
  if (!refine && !needsRest) return accepts;
  return (exchange) => {
    const params = refine ? refine(exchange.pathVariables) : { ...exchange.pathVariables };
    if (!params) return false;
    if (needsRest) params[rest!] ??= '';
    return andThen(accepts?.(exchange) ?? true, (isTaken) => {
      if (isTaken) exchange.pathVariables = params;
      return isTaken;
    });
  };
}

/** A mapping for HEAD comes before that for GET, to which a router would also send the request. */
const byPrecedence = (a: Endpoint, b: Endpoint): number =>
  compareRanks(a.pattern.rank, b.pattern.rank) ||
  Number(b.method === 'head') - Number(a.method === 'head') ||
  Number(hasConditions(b.conditions)) - Number(hasConditions(a.conditions));

/** Adds the routes of controllers to a router, the most specific first. `given` is what follows the app in a call of `mount`. */
export function mountOn(router: HostRouter, given: readonly object[]): void {
  const planned = planEndpoints(given, router.syntax);
  warnOfMissingVariables(planned, router);
  const endpoints = inReleasedOrder(planned.toSorted(byPrecedence), planned, ({ pattern }) => pattern.text);
  const known = getOrSet(groupsByTarget, router.target, () => new Map());
  const mountedNow = new Set(endpoints);
  const groups = endpoints.map((endpoint) => {
    const key = `${endpoint.method} ${endpoint.pattern.key}`;
    const group = getOrSet(known, key, () => new EndpointGroup());
    warnIfUnreachable(endpoint, group, mountedNow);
    group.add(endpoint);
    return group;
  });
  for (const [index, endpoint] of endpoints.entries()) {
    const group = groups[index]!;
    const isChosen: Gate = (exchange) => andThen(group.select(exchange), ({ best }) => best.includes(endpoint));
    const hasChoice = group.endpoints.length > 1 || hasConditions(endpoint.conditions);
    withMethodName(endpoint.where, () => router.serve(endpoint, gateFor(endpoint, hasChoice ? isChosen : undefined)));
  }
  // These come last, since a less specific path may yet take what the conditions of a path have refused.
  for (const group of new Set(groups)) {
    const first = group.endpoints[0]!;
    if (!mountedNow.has(first) || !group.endpoints.every(({ conditions }) => hasConditions(conditions))) continue;
    const refuse: Gate = (exchange) =>
      andThen(group.select(exchange), ({ refusal }) => {
        if (refusal) throw refusal();
        return false;
      });
    router.refuse(first, gateFor(first, refuse)!);
  }
}

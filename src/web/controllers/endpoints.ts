import { DeclarationError } from '../../core/declaration-error.js';
import { classOf } from '../../core/values.js';
import { warn } from '../../core/warnings.js';
import { lastOnClass, ofKind } from '../../declarations/store.js';
import { type DeclaredParameter, declaredMethods, declaredParameters } from '../../validation/signature.js';
import { isJsonType } from '../bodies/media-types.js';
import type { ResolverDeclaration } from '../resolvers/resolver.js';
import { Route } from '../route.js';
import { type BindOptions, mergeOptions } from '../route-options.js';
import type { DeclaredArguments } from '../route-plan.js';
import { type Conditions, planConditions } from './conditions.js';
import {
  type BinderMethod,
  type ErrorHandlers,
  type Handler,
  type MarkedMethod,
  adviceIn,
  binderMethodsOf,
  chainBinders,
  errorHandlersOf,
  planHandler,
  planMethods,
} from './handlers.js';
import {
  type ControllerDeclaration,
  type ControllerOptions,
  type HostMiddleware,
  type HttpMethod,
  type MappingDeclaration,
  type MappingOptions,
  type MountOptions,
  type Paths,
  httpMethods,
} from './mappings.js';
import { type PathPattern, type RouterSyntax, parsePattern } from './paths.js';

/** One HTTP method and one path of a mapping. */
export interface Endpoint extends Handler {
  readonly method: HttpMethod;
  /** Whether the mapping names no HTTP method, and so gives way to one that does. */
  readonly isAnyMethod: boolean;
  /** As it is registered with the router. */
  readonly path: string;
  readonly pattern: PathPattern;
  readonly conditions: Conditions;
  readonly middleware: readonly HostMiddleware[];
  readonly route: Route;
  /** The keys of the method's arguments, in the order of its parameters. */
  readonly keys: readonly string[];
  readonly errorHandlers: ErrorHandlers;
  /** The option as it was given. Where there are exception handlers, `route` always throws, so that they are asked first. */
  readonly onError: 'respond' | 'throw' | undefined;
  readonly controller: object;
  /** The name of the controller's class. */
  readonly controllerName: string;
}

/** What the mappings of one controller share. */
interface Surroundings {
  readonly controller: object;
  readonly base: Paths;
  /** The options of `mount` and those of the controller. */
  readonly levels: readonly ControllerOptions[];
  readonly binderMethods: readonly BinderMethod[];
  readonly errorHandlers: ErrorHandlers;
  readonly syntax: RouterSyntax;
}

/** A `RequestBody` reads what its mapping `consumes`, unless it says otherwise. JSON is what it reads anyway. */
function consuming(declaration: ResolverDeclaration, { consumes }: Conditions): ResolverDeclaration {
  const { resolver, options } = declaration;
  const types = consumes.map(({ essence }) => essence);
  if (!resolver.options?.includes('consumes') || options.consumes || types.every(isJsonType)) return declaration;
  return { ...declaration, options: { ...options, consumes: types } };
}

/** An override may restate a parameter's resolver, and then it is the one that counts. */
function declaredArgument(
  parameter: DeclaredParameter,
  conditions: Conditions,
  where: string,
): DeclaredArguments[number] {
  const { name, isNamed, mayBeMinified, layers } = parameter;
  const declarations =
    layers.findLast((layer) => layer.declarations.some(({ kind }) => kind === 'resolver'))?.declarations ?? [];
  const [resolver] = ofKind<ResolverDeclaration>(declarations, 'resolver');
  const needsName = resolver?.typed && !resolver.resolver.ignoresName && resolver.options.name === undefined;
  // A bundler numbers a parameter that shadows another name, and a destructured one has none.
  if (needsName && !isNamed && /\d$/.test(name)) {
    throw new DeclarationError(
      `the name of the parameter ${name} may not be the one you wrote. Give it { name: '…' }.`,
    );
  }
  if (needsName && mayBeMinified)
    warn(`${where}: a minifier may have renamed the parameter ${name}. Give it { name: '…' }.`);
  return [
    name,
    declarations.map((one) => (one === resolver && resolver.typed ? consuming(resolver, conditions) : one)),
  ];
}

function pathsIn(given: Paths): string[] {
  const paths: unknown[] = [given].flat();
  if (paths.length > 0 && paths.every((path) => typeof path === 'string')) return paths;
  throw new DeclarationError("a path must be a string, or a list of one or more: ['/', '/all'].");
}

function methodsIn({ method }: MappingDeclaration): HttpMethod[] {
  if (method === undefined) return ['get', 'post', 'put', 'patch', 'delete'];
  const given = new Set([method].flat().map((one) => String(one).toLowerCase()));
  const known = httpMethods.filter((one) => given.has(one));
  if (known.length > 0 && known.length === given.size) return known;
  throw new DeclarationError(`method must be one or more of ${httpMethods.join(', ').toUpperCase()}.`);
}

const merged = <T extends ControllerOptions>(levels: readonly T[]): T =>
  levels.reduce((all, level) => mergeOptions(all, level));

const MAPPING_OPTIONS = ['status', 'returns', 'middleware', 'nulls', 'consumes', 'produces', 'params', 'headers'];

const bindOptionsIn = (options: MappingOptions): BindOptions =>
  Object.fromEntries(Object.entries(options).filter(([name]) => !MAPPING_OPTIONS.includes(name)));

function planMapping(mapping: MappingDeclaration, method: MarkedMethod, around: Surroundings): Endpoint[] {
  const { controller, errorHandlers } = around;
  const type = classOf(controller);
  if (around.levels.some((level) => 'returns' in level))
    throw new DeclarationError('returns goes on a mapping. Move it.');
  const levels: MappingOptions[] = [...around.levels, mapping.options];
  if (levels.some((level) => 'advice' in level)) throw new DeclarationError('advice is an option of mount. Move it.');
  const inForce = merged(levels);
  const options = bindOptionsIn(inForce);
  const conditions = planConditions(levels);
  const parameters = declaredParameters(declaredMethods(type, method.methodName, 'instance'));
  const declared = parameters.map((parameter) => declaredArgument(parameter, conditions, method.where));
  const initBinder = chainBinders(
    levels.map((level) => level.initBinder),
    around.binderMethods,
  );
  const throws = errorHandlers.length > 0 && (options.onError ?? 'respond') === 'respond';
  const route = new Route(declared, { ...options, initBinder, ...(throws && { onError: 'throw' }) }, controller);
  const shared = {
    ...planHandler(method, { ...mapping.options, status: inForce.status }, inForce),
    takesResponse: route.steps.some(({ resolver }) => resolver.givesResponse),
    isAnyMethod: mapping.method === undefined,
    conditions,
    middleware: levels.flatMap((level) => level.middleware ?? []),
    route,
    keys: declared.map(([key]) => key),
    errorHandlers,
    onError: options.onError,
    controller,
    controllerName: type.name,
  };
  const patterns = pathsIn(around.base).flatMap((base) =>
    pathsIn(mapping.path).map((path) => parsePattern(base, path, around.syntax)),
  );
  // `['', '/']` is a habit from Spring, where those are two paths.
  return [...new Map(patterns.map((pattern) => [pattern.text, pattern])).values()].flatMap((pattern) =>
    methodsIn(mapping).map((one) => ({ ...shared, method: one, path: pattern.hostPath, pattern })),
  );
}

/** An `@InitBinder` with a misspelt name would leave its argument without the restrictions that it sets. */
function warnOfUnknownNames(methods: readonly BinderMethod[], endpoints: readonly Endpoint[]): void {
  const known = new Set(endpoints.flatMap(({ route }) => route.arguments.map(({ name }) => name)));
  for (const { where, names } of methods) {
    for (const name of names.filter((one) => !known.has(one))) {
      warn(
        `${where}: InitBinder names "${name}", but no argument has that name. Use one of: ${[...known].join(', ')}.`,
      );
    }
  }
}

function planController(
  controller: object,
  options: ControllerOptions,
  advice: readonly object[],
  syntax: RouterSyntax,
): Endpoint[] {
  if (typeof controller === 'function')
    throw new DeclarationError(`mount takes an instance: mount(app, new ${controller.name}()).`);
  const type = classOf(controller);
  const declared = lastOnClass<ControllerDeclaration>(type, 'controller');
  if (!declared) throw new DeclarationError(`${type.name} is not a controller. Put @Controller('/path') on it.`);
  const levels = [options, declared.options];
  const handlersOf = (owner: object) => errorHandlersOf(owner, merged(levels));
  const ownBinders = binderMethodsOf(controller);
  const around: Surroundings = {
    controller,
    base: declared.path,
    levels,
    binderMethods: [...advice.flatMap(binderMethodsOf), ...ownBinders],
    errorHandlers: [handlersOf(controller), advice.flatMap(handlersOf)].filter((group) => group.length > 0),
    syntax,
  };
  const endpoints = planMethods(controller, 'mapping', (mappings: MappingDeclaration[], method) =>
    mappings.flatMap((mapping) => planMapping(mapping, method, around)),
  );
  warnOfUnknownNames(ownBinders, endpoints);
  return endpoints;
}

/** Plans what follows the app in a call of `mount`: controllers, then perhaps options. */
export function planEndpoints(given: readonly object[], syntax: RouterSyntax): Endpoint[] {
  const hasOptions = given.length > 1 && classOf(given.at(-1)!) === Object;
  const all: MountOptions = hasOptions ? given.at(-1)! : {};
  const { advice: _, ...options } = all;
  const advice = adviceIn(all);
  const controllers = hasOptions ? given.slice(0, -1) : given;
  const endpoints = controllers.flatMap((controller) => planController(controller, options, advice, syntax));
  warnOfUnknownNames(advice.flatMap(binderMethodsOf), endpoints);
  return endpoints;
}

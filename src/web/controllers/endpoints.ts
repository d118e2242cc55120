import { Readable } from 'node:stream';
import type { DataBinder } from '../../binding/data-binder.js';
import { DeclarationError } from '../../core/declaration-error.js';
import { isThenable } from '../../core/promises.js';
import { classOf } from '../../core/values.js';
import { declaredMethodNames } from '../../method/guarded-methods.js';
import { allDeclarations, ofKind } from '../../model/store.js';
import { toPlain } from '../../output/to-plain.js';
import type { Class } from '../../types/type.js';
import { type DeclaredParameter, declaredMethods, declaredParameters } from '../../validation/signature.js';
import type { Exchange } from '../exchange.js';
import { mergeOptions } from '../resolvers/argument.js';
import type { ResolverDeclaration } from '../resolvers/resolver.js';
import type { DeclaredArguments } from '../route-plan.js';
import { Route } from '../route.js';
import type {
  ControllerDeclaration,
  ControllerOptions,
  HostMiddleware,
  HttpMethod,
  InitBinderDeclaration,
  MappingDeclaration,
} from './mappings.js';

/** One mapping of a controller, ready for an adapter to register. */
export interface Endpoint {
  readonly method: HttpMethod;
  readonly path: string;
  readonly middleware: readonly HostMiddleware[];
  readonly route: Route;
  /** The status of success, if the mapping names one. */
  readonly status: number | undefined;
  /** Calls the method, and gives what to send. */
  call(args: Record<string, unknown>): Promise<unknown>;
  /** Whether the method has the response, and so may answer by itself. */
  readonly takesResponse: boolean;
}

type Methods = Record<string, (...args: unknown[]) => unknown>;

const joinPaths = (...paths: string[]): string =>
  `/${paths.join('/')}`
    .replace(/\{(\w+)\}/g, ':$1')
    .replace(/\/+(?=[/{])/g, (slashes, at: number, path: string) =>
      /^\{[^/]/.test(path.slice(at + slashes.length)) ? '/' : '',
    )
    .replace(/(.)\/$/, '$1');

/** An override may restate a parameter's resolver, and then it is the one that counts. */
function declaredArgument(where: string, { name, isNamed, layers }: DeclaredParameter): DeclaredArguments[number] {
  const declarations =
    layers.findLast((layer) => layer.declarations.some(({ kind }) => kind === 'resolver'))?.declarations ?? [];
  const [resolver] = ofKind<ResolverDeclaration>(declarations, 'resolver');
  const needsName = resolver?.typed && !resolver.resolver.ignoresName;
  // A bundler numbers a parameter that shadows another name, and a destructured one has none.
  if (needsName && !isNamed && resolver.options.name === undefined && /\d$/.test(name)) {
    throw new DeclarationError(
      `${where}: the name of the parameter ${name} may not be the one you wrote. Give it { name: '…' }.`,
    );
  }
  return [name, declarations];
}

function initBinderOf(
  controller: object,
  type: Class,
  inherited: ControllerOptions['initBinder'][],
): ControllerOptions['initBinder'] {
  const marked = declaredMethodNames(type, false).flatMap((name) => {
    const declarations = declaredMethods(type, name, false).flatMap((method) => method.declarations);
    return ofKind<InitBinderDeclaration>(declarations, 'initBinder')
      .slice(-1)
      .map(
        ({ names }) =>
          (binder: DataBinder, request: unknown) =>
            names.length === 0 || names.includes(binder.objectName)
              ? (controller as Methods)[name]!(binder, request)
              : undefined,
      );
  });
  const steps = [...inherited.filter((step) => step !== undefined), ...marked];
  if (steps.length === 0) return undefined;
  return (binder, request) =>
    steps.reduce<unknown>(
      (before, step) => (isThenable(before) ? before.then(() => step(binder, request)) : step(binder, request)),
      undefined,
    );
}

function planEndpoint(
  controller: object,
  name: string,
  mapping: MappingDeclaration,
  base: ControllerDeclaration,
  outer: ControllerOptions,
): Endpoint {
  const type = classOf(controller);
  const where = `${type.name}.${name}`;
  const levels = [outer, base.options, mapping.options];
  const { status, middleware: _, ...options } = mergeOptions(mergeOptions(outer, base.options), mapping.options);
  const declared = declaredParameters(declaredMethods(type, name, false)).map((parameter) =>
    declaredArgument(where, parameter),
  );
  let route: Route;
  try {
    route = new Route(declared, {
      ...options,
      initBinder: initBinderOf(
        controller,
        type,
        levels.map((level) => level.initBinder),
      ),
    });
  } catch (cause) {
    throw cause instanceof DeclarationError ? new DeclarationError(`${where}: ${cause.message}`, { cause }) : cause;
  }
  return {
    method: mapping.method,
    path: joinPaths(base.path, mapping.path),
    middleware: levels.flatMap((level) => level.middleware ?? []),
    route,
    status,
    takesResponse: route.steps.some(({ resolver }) => resolver.givesResponse),
    call: async (args) => (controller as Methods)[name]!(...declared.map(([key]) => args[key])),
  };
}

/** As in Spring, `/users/me` is tried before `/users/:id`, whichever is written first. */
const vagueness = ({ path }: Endpoint): string =>
  path
    .split('/')
    .map((segment) => (segment.includes('*') ? 2 : segment.includes(':') ? 1 : 0))
    .join('');

function endpointsOf(controller: object, options: ControllerOptions): Endpoint[] {
  if (typeof controller === 'function')
    throw new DeclarationError(`mount takes an instance: mount(app, new ${controller.name}()).`);
  const type = classOf(controller);
  const onClass = allDeclarations(type).flatMap(({ declarations }) => declarations);
  const base = ofKind<ControllerDeclaration>(onClass, 'controller').at(-1);
  if (!base) throw new DeclarationError(`${type.name} is not a controller. Put @Controller('/path') on it.`);
  return declaredMethodNames(type, false).flatMap((name) => {
    const mappings = declaredMethods(type, name, false).map(({ declarations }) =>
      ofKind<MappingDeclaration>(declarations, 'mapping'),
    );
    return (mappings.findLast((own) => own.length > 0) ?? []).map((mapping) =>
      planEndpoint(controller, name, mapping, base, options),
    );
  });
}

/** Plans what follows the app in a call of `mount`: controllers, then perhaps options. */
export function planControllers(given: readonly object[]): Endpoint[] {
  const hasOptions = given.length > 1 && classOf(given.at(-1)!) === Object;
  const controllers = hasOptions ? given.slice(0, -1) : given;
  const planned = controllers.flatMap((controller) => endpointsOf(controller, hasOptions ? given.at(-1)! : {}));
  return planned.toSorted((a, b) => vagueness(a).localeCompare(vagueness(b)));
}

/** Sends what a method returned as JSON, unless it is a `Buffer` or a stream. */
export function sendReturned(exchange: Exchange, value: unknown, status: number): void {
  if (Buffer.isBuffer(value) || value instanceof Readable) exchange.sendBinary(status, value);
  else exchange.send(status, 'application/json; charset=utf-8', JSON.stringify(toPlain(value)));
}

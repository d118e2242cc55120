import { DeclarationError } from '../../core/declaration-error.js';
import { classOf } from '../../core/values.js';
import { declaredMethodNames } from '../../methods/guarded-methods.js';
import { isListType } from '../../model/resolved-type.js';
import { allDeclarations, ofKind } from '../../declarations/store.js';
import type { TypeLike } from '../../types/type.js';
import { type DeclaredParameter, declaredMethods, declaredParameters } from '../../validation/signature.js';
import { mergeOptions } from '../resolvers/argument.js';
import type { ResolverDeclaration } from '../resolvers/resolver.js';
import type { DeclaredArguments } from '../route-plan.js';
import { Route } from '../route.js';
import { initBinderOf } from './init-binders.js';
import { jsonWriterFor, returnedType } from './json-writer.js';
import type {
  ControllerDeclaration,
  ControllerOptions,
  HostMiddleware,
  HttpMethod,
  MappingDeclaration,
  MappingOptions,
} from './mappings.js';
import { bySpecificity, joinPaths } from './paths.js';
import type { Reply } from './reply.js';

/** One mapping of a controller, ready for an adapter to register. */
export interface Endpoint {
  readonly method: HttpMethod;
  readonly path: string;
  readonly middleware: readonly HostMiddleware[];
  readonly route: Route;
  /** The status of success, if the mapping names one. */
  readonly status: number | undefined;
  /** The type that the result is written by, if the mapping names one. */
  readonly returns: TypeLike | undefined;
  readonly returnsList: boolean;
  readonly controller: object;
  /** The name of the controller's class. */
  readonly controllerName: string;
  readonly methodName: string;
  /** Calls the method, and gives what it returns. */
  call(args: Record<string, unknown>): unknown;
  writeJson(value: unknown, reply: Reply): string;
  /** Whether the method has the response, and so may answer by itself. */
  readonly takesResponse: boolean;
}

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** An override may restate a parameter's resolver, and then it is the one that counts. */
function declaredArgument({ name, isNamed, layers }: DeclaredParameter): DeclaredArguments[number] {
  const declarations =
    layers.findLast((layer) => layer.declarations.some(({ kind }) => kind === 'resolver'))?.declarations ?? [];
  const [resolver] = ofKind<ResolverDeclaration>(declarations, 'resolver');
  const needsName = resolver?.typed && !resolver.resolver.ignoresName;
  // A bundler numbers a parameter that shadows another name, and a destructured one has none.
  if (needsName && !isNamed && resolver.options.name === undefined && /\d$/.test(name)) {
    throw new DeclarationError(
      `the name of the parameter ${name} may not be the one you wrote. Give it { name: '…' }.`,
    );
  }
  return [name, declarations];
}

function verifyStatus(status: number | undefined): void {
  if (status === undefined || (Number.isInteger(status) && status >= 200 && status <= 999)) return;
  throw new DeclarationError('status must be an HTTP status, such as 201.');
}

/** `outer` has the options of `mount` and those of the controller. */
function planEndpoint(
  controller: object,
  methodName: string,
  mapping: MappingDeclaration,
  outer: { readonly path: string; readonly levels: readonly ControllerOptions[] },
): Endpoint {
  const type = classOf(controller);
  if (outer.levels.some((level) => 'returns' in level))
    throw new DeclarationError('returns goes on a mapping. Move it.');
  const levels: MappingOptions[] = [...outer.levels, mapping.options];
  const { status, returns, middleware: _, ...options } = levels.reduce((all, level) => mergeOptions(all, level));
  verifyStatus(status);
  const declared = declaredParameters(declaredMethods(type, methodName, 'instance')).map(declaredArgument);
  const keys = declared.map(([key]) => key);
  const initBinder = initBinderOf(
    controller,
    levels.map((level) => level.initBinder),
  );
  const route = new Route(declared, { ...options, initBinder });
  return {
    method: mapping.method,
    path: joinPaths(outer.path, mapping.path),
    middleware: levels.flatMap((level) => level.middleware ?? []),
    route,
    status,
    returns,
    returnsList: isListType(returnedType(mapping.options)),
    controller,
    controllerName: type.name,
    methodName,
    takesResponse: route.steps.some(({ resolver }) => resolver.givesResponse),
    call: (args) => (controller as Methods)[methodName]!(...keys.map((key) => args[key])),
    writeJson: jsonWriterFor(returns, options),
  };
}

function endpointsOf(controller: object, options: ControllerOptions): Endpoint[] {
  if (typeof controller === 'function')
    throw new DeclarationError(`mount takes an instance: mount(app, new ${controller.name}()).`);
  const type = classOf(controller);
  const onClass = allDeclarations(type).flatMap(({ declarations }) => declarations);
  const base = ofKind<ControllerDeclaration>(onClass, 'controller').at(-1);
  if (!base) throw new DeclarationError(`${type.name} is not a controller. Put @Controller('/path') on it.`);
  return declaredMethodNames(type, 'instance').flatMap((name) => {
    const mappings = declaredMethods(type, name, 'instance').map(({ declarations }) =>
      ofKind<MappingDeclaration>(declarations, 'mapping'),
    );
    const outer = { path: base.path, levels: [options, base.options] };
    try {
      return (mappings.findLast((own) => own.length > 0) ?? []).map((one) =>
        planEndpoint(controller, name, one, outer),
      );
    } catch (cause) {
      if (!(cause instanceof DeclarationError) || cause.message.startsWith(`${type.name}.${name}`)) throw cause;
      throw new DeclarationError(`${type.name}.${name}: ${cause.message}`, { cause });
    }
  });
}

/** Plans what follows the app in a call of `mount`: controllers, then perhaps options. */
export function planControllers(given: readonly object[]): Endpoint[] {
  const hasOptions = given.length > 1 && classOf(given.at(-1)!) === Object;
  const controllers = hasOptions ? given.slice(0, -1) : given;
  const planned = controllers.flatMap((controller) => endpointsOf(controller, hasOptions ? given.at(-1)! : {}));
  return planned.toSorted(bySpecificity);
}

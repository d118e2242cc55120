import { DeclarationError } from '../../core/declaration-error.js';
import { type Annotation, annotation } from '../../declarations/annotation.js';
import type { WriteOptions } from '../../output/to-plain.js';
import type { Unchecked } from '../../types/definition.js';
import type { Infer, TypeLike } from '../../types/type.js';
import type { BindOptions } from '../route-options.js';
import type { ConditionOptions } from './conditions.js';
import type { ReturnsAnnotation } from './return-type-check.js';

/** Middleware of Express or of Koa. */
export type HostMiddleware = (...args: never[]) => unknown;

/** The options of a controller. They hold for each of its mappings. `R` is Express's `req` or Koa's `ctx`. */
export interface ControllerOptions<R = unknown> extends BindOptions<R>, ConditionOptions, WriteOptions {
  /** Runs before the arguments are bound, such as authentication. */
  readonly middleware?: readonly HostMiddleware[];
}

/** The options of `mount`. They hold for each controller that it is given. */
export interface MountOptions<R = unknown> extends ControllerOptions<R> {
  /** Objects whose `@ExceptionHandler` and `@InitBinder` methods serve every controller. */
  readonly advice?: readonly object[];
}

/** The options of one mapping. It does not know its host, so a function's `request` has no checked type. */
export interface MappingOptions<T extends TypeLike = TypeLike> extends ControllerOptions<Unchecked> {
  /** The status of success: by default 200, or 204 if the method returns nothing. */
  readonly status?: number;
  /** Only the fields that this type declares are sent, and OpenAPI describes the response by it. */
  readonly returns?: T;
}

/** The HTTP methods that a mapping can have, as the routers spell them. */
export const httpMethods = ['head', 'get', 'post', 'put', 'patch', 'delete', 'options', 'trace'] as const;

/** An HTTP method, as the routers spell it. */
export type HttpMethod = (typeof httpMethods)[number];

type MethodName = HttpMethod | Uppercase<HttpMethod>;

/** The options of `RequestMapping`. */
export interface RequestMappingOptions<T extends TypeLike = TypeLike> extends MappingOptions<T> {
  /** One HTTP method or several. By default: GET, POST, PUT, PATCH and DELETE. */
  readonly method?: MethodName | readonly MethodName[];
}

/** One path or several. */
export type Paths = string | readonly string[];

/** What `@Controller` declares. */
export interface ControllerDeclaration {
  readonly kind: 'controller';
  readonly path: Paths;
  readonly options: ControllerOptions;
}

/** What a mapping declares. */
export interface MappingDeclaration {
  readonly kind: 'mapping';
  /** As it was given, or `undefined` for every usual method. */
  readonly method: RequestMappingOptions['method'];
  readonly path: Paths;
  readonly options: MappingOptions;
}

/** What `@InitBinder` declares. */
export interface InitBinderDeclaration {
  readonly kind: 'initBinder';
  readonly names: readonly string[];
}

/** A class of errors. */
export type ErrorClass = abstract new (...args: never[]) => object;

/** The options of `ExceptionHandler`. */
export interface ExceptionHandlerOptions<T extends TypeLike = TypeLike> {
  /** By default the status of a `RequestError`, and 500 for any other error. */
  readonly status?: number;
  /** Only the fields that this type declares are sent, and OpenAPI describes the response by it. */
  readonly returns?: T;
}

/** What `@ExceptionHandler` declares. */
export interface ExceptionHandlerDeclaration {
  readonly kind: 'exceptionHandler';
  readonly errors: ErrorClass | readonly ErrorClass[];
  readonly options: ExceptionHandlerOptions;
}

/** Marks a class whose mappings `mount` turns into routes under `path`. */
export const Controller = (path: Paths = '', options: ControllerOptions<Unchecked> = {}): Annotation<object> =>
  annotation<Annotation<object>, ControllerDeclaration>({ kind: 'controller', path, options });

/** A decorator for a method, whose result the compiler checks if `returns` names a type. */
type MethodAnnotation<T> = [T] extends [never] ? Annotation : ReturnsAnnotation<Infer<T>>;

/** Maps a method to one path or several, such as `/users/{id}`. What the method returns is the answer. */
export type Mapping = <T extends TypeLike = never>(path?: Paths, options?: MappingOptions<T>) => MethodAnnotation<T>;

function mapping(declaration: Omit<MappingDeclaration, 'kind'>, onClass?: () => never): never {
  if (typeof declaration.path !== 'string' && !Array.isArray(declaration.path))
    throw new DeclarationError("A mapping takes a path before its options: ('', { … }).");
  return annotation<never, MappingDeclaration>({ kind: 'mapping', ...declaration }, onClass);
}

const mappingFor =
  (method: HttpMethod): Mapping =>
  (path = '', options = {}) =>
    mapping({ method, path, options });

/** Answers GET and HEAD requests to a path with this method. */
export const GetMapping = mappingFor('get');
/** Answers POST requests to a path with this method. */
export const PostMapping = mappingFor('post');
/** Answers PUT requests to a path with this method. */
export const PutMapping = mappingFor('put');
/** Answers PATCH requests to a path with this method. */
export const PatchMapping = mappingFor('patch');
/** Answers DELETE requests to a path with this method. */
export const DeleteMapping = mappingFor('delete');

/** Answers requests to a path with this method: `RequestMapping('/search', { method: ['GET', 'POST'] })`. */
export const RequestMapping = <T extends TypeLike = never>(
  path: Paths = '',
  { method, ...options }: RequestMappingOptions<T> = {},
): MethodAnnotation<T> =>
  mapping({ method, path, options }, () => {
    throw new DeclarationError("RequestMapping goes on a method. Give a class its path with @Controller('/path').");
  });

/** Marks a method that gets `(binder, request)` for each argument of the controller's routes, or only for those named. */
export const InitBinder = (...names: string[]): Annotation =>
  annotation<Annotation, InitBinderDeclaration>({ kind: 'initBinder', names });

/** Marks a method of a controller or an advice that gets `(error, request)` for errors of these classes. Its result is the answer. */
export const ExceptionHandler = <T extends TypeLike = never>(
  errors: ErrorClass | readonly ErrorClass[],
  options: ExceptionHandlerOptions<T> = {},
): MethodAnnotation<T> => annotation<never, ExceptionHandlerDeclaration>({ kind: 'exceptionHandler', errors, options });

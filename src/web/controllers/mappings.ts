import { DeclarationError } from '../../core/declaration-error.js';
import { type Annotation, annotation } from '../../declarations/annotation.js';
import type { Infer, TypeLike } from '../../types/type.js';
import type { BindOptions } from '../route-options.js';
import type { ReturnsAnnotation } from './returns.js';

/** Middleware of the host. */
export type HostMiddleware = (...args: never[]) => unknown;

/** The options of a controller, or of `mount`. They hold for every route in it. */
export interface ControllerOptions<R = unknown> extends BindOptions<R> {
  /** Runs before the arguments are bound, such as authentication. */
  readonly middleware?: readonly HostMiddleware[];
}

/** The options of one mapping. */
export interface MappingOptions<T extends TypeLike = TypeLike> extends ControllerOptions {
  /** The status of success: by default 200, or 204 if the method returns nothing. */
  readonly status?: number;
  /** Only the fields that this type declares are sent, and OpenAPI describes the response by it. */
  readonly returns?: T;
}

/** As the hosts' routers name it. */
export type HttpMethod = 'get' | 'post' | 'put' | 'patch' | 'delete';

/** What `@Controller` says. */
export interface ControllerDeclaration {
  readonly kind: 'controller';
  readonly path: string;
  readonly options: ControllerOptions;
}

/** What a mapping says. */
export interface MappingDeclaration {
  readonly kind: 'mapping';
  readonly method: HttpMethod;
  readonly path: string;
  readonly options: MappingOptions;
}

/** What `@InitBinder` says. */
export interface InitBinderDeclaration {
  readonly kind: 'initBinder';
  readonly names: readonly string[];
}

/** Marks a class whose mappings `mount` turns into routes under `path`. */
export const Controller = (path = '', options: ControllerOptions = {}): Annotation<object> =>
  annotation<Annotation<object>, ControllerDeclaration>({ kind: 'controller', path, options });

/** Maps a method to a path, in which `:id` and Spring's `{id}` are variables. What it returns is the answer. */
export type Mapping = <T extends TypeLike = never>(
  path?: string,
  options?: MappingOptions<T>,
) => [T] extends [never] ? Annotation : ReturnsAnnotation<Infer<T>>;

const mapping =
  (method: HttpMethod): Mapping =>
  (path = '', options = {}) => {
    if (typeof path !== 'string') throw new DeclarationError("A mapping takes a path before its options: ('', { … }).");
    return annotation<never, MappingDeclaration>({ kind: 'mapping', method, path, options });
  };

/** Answers GET with this method. */
export const GetMapping = mapping('get');
/** Answers POST with this method. */
export const PostMapping = mapping('post');
/** Answers PUT with this method. */
export const PutMapping = mapping('put');
/** Answers PATCH with this method. */
export const PatchMapping = mapping('patch');
/** Answers DELETE with this method. */
export const DeleteMapping = mapping('delete');

/** Marks a method that gets `(binder, request)` for each argument of the controller's routes, or only for those named. */
export const InitBinder = (...names: string[]): Annotation =>
  annotation<Annotation, InitBinderDeclaration>({ kind: 'initBinder', names });

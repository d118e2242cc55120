import { DeclarationError } from '../core/declaration-error.js';
import type { JsonSchema } from '../model/constraint.js';
import { writeOperation } from './operation.js';
import { pathTemplates } from './path-templates.js';
import { type Listed, type ListedRoute, listRoutes } from './route-table.js';
import { SchemaWriter } from './schema-writer.js';

/** What `openApi` takes. Any other member, such as `servers` or `security`, goes into the document as it is. */
export interface OpenApiOptions {
  readonly info: { readonly title: string; readonly version: string; readonly [member: string]: unknown };
  /** Apps and routers of either host, by the prefix that each is mounted at. */
  readonly routers: Readonly<Record<string, object | readonly object[]>>;
  readonly components?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  readonly [member: string]: unknown;
}

/** An OpenAPI 3.1 document, as plain JSON. */
export interface OpenApiDocument {
  openapi: string;
  info: OpenApiOptions['info'];
  paths: Record<string, Record<string, JsonSchema>>;
  components: { schemas: Record<string, JsonSchema>; [member: string]: unknown };
  [member: string]: unknown;
}

const BASE = '#/components/schemas/';
const PROBLEM = 'ValidationProblem';
const METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace']);

const text = { type: 'string' };
const problemSchema = {
  type: 'object',
  description: 'Problem details, as in RFC 9457.',
  required: ['type', 'title', 'status', 'code', 'detail'],
  properties: {
    type: text,
    title: text,
    status: { type: 'integer' },
    code: { ...text, examples: ['MethodArgumentNotValid'] },
    detail: text,
    truncated: { type: 'boolean' },
    errors: {
      type: 'array',
      items: {
        type: 'object',
        required: ['code', 'message'],
        properties: {
          in: { ...text, enum: ['body', 'query', 'path', 'header', 'cookie'] },
          part: text,
          field: text,
          pointer: text,
          code: text,
          message: text,
        },
      },
    },
  },
};

/** A route that takes every method is listed under the one that its arguments suggest. */
const likelyMethod = ({ binds }: ListedRoute): string =>
  binds.some((bind) =>
    bind.arguments.some(({ resolver }) => resolver.name === 'RequestBody' || resolver.name === 'RequestPart'),
  )
    ? 'post'
    : 'get';

/** Describes every route that has a `bind` or comes from a controller. Call it once the routes are mounted. */
export function openApi({ info, routers, components = {}, ...rest }: OpenApiOptions): OpenApiDocument {
  if (!info?.title || !info.version || !routers) {
    throw new DeclarationError(
      "openApi needs a title, a version and routers: openApi({ info: { title, version }, routers: { '/': app } }).",
    );
  }
  const writer = new SchemaWriter(BASE, true);
  for (const [name, schema] of Object.entries({ ...components.schemas, [PROBLEM]: problemSchema }))
    writer.definitions.set(name, schema as JsonSchema);
  const listed: Listed = new Map(
    Object.values(routers)
      .flat()
      .map((router) => [router, undefined]),
  );
  const paths: OpenApiDocument['paths'] = {};
  const ids = new Set<unknown>();
  // Parents first, so that the routers inside them know the binds that come before them.
  for (const [written, hosts] of Object.entries(routers).toSorted(([a], [b]) => a.length - b.length)) {
    const prefix = `/${written.replace(/\{(\w+)\}/g, ':$1')}`.replace(/^\/+/, '/').replace(/\/$/, '');
    for (const route of [hosts].flat().flatMap((host) => listRoutes(host, prefix, listed))) {
      const method = route.method ?? likelyMethod(route);
      for (const template of METHODS.has(method) ? pathTemplates(prefix + route.path).toReversed() : []) {
        const operation = writeOperation(route, method, template, writer, BASE + PROBLEM);
        // An id must be unique, so of a route's several paths only the first has it.
        (paths[template] ??= {})[method] ??= ids.has(operation.operationId)
          ? { ...operation, operationId: undefined }
          : operation;
        ids.add(operation.operationId);
      }
    }
  }
  const schemas = Object.fromEntries(writer.definitions);
  return JSON.parse(JSON.stringify({ openapi: '3.1.0', info, ...rest, paths, components: { ...components, schemas } }));
}

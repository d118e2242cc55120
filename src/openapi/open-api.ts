import { DeclarationError } from '../core/declaration-error.js';
import type { JsonSchema } from '../declarations/constraint.js';
import { hasConditions } from '../web/controllers/conditions.js';
import { eitherOperation } from './operations/alternatives.js';
import { OperationWriter, likelyMethod } from './operations/operation.js';
import { PROBLEM, problemSchema } from './operations/problem-schema.js';
import { type Security, SecuritySchemes } from './operations/security.js';
import { shapeOf, variablesIn } from './path-templates.js';
import { type ListedRoute, listRoutes } from './route-table.js';
import { Definitions } from '../json-schema/definitions.js';
import { SchemaWriter } from '../json-schema/schema-writer.js';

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

const METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace']);

/** An operation whose path variables have the names of another template of the same shape. */
function withVariablesOf(template: string, operation: JsonSchema, own: string): JsonSchema {
  const [names, ownNames] = [variablesIn(template), variablesIn(own)];
  const renamed = (parameter: JsonSchema): JsonSchema =>
    parameter.in === 'path' ? { ...parameter, name: names[ownNames.indexOf(String(parameter.name))] } : parameter;
  return { ...operation, parameters: (operation.parameters as JsonSchema[] | undefined)?.map(renamed) };
}

const takesEveryRequest = ({ endpoint }: ListedRoute): boolean =>
  !endpoint || (!hasConditions(endpoint.conditions) && endpoint.pattern.variables.every(({ regex }) => !regex));

/**
 * The routes of one method and path share an operation, up to the first that takes every request. Templates that differ
 * only in the names of their variables are one path to OpenAPI, so the first one's names stand for all.
 */
function pathsOf(routes: readonly ListedRoute[], operations: OperationWriter): OpenApiDocument['paths'] {
  const paths: OpenApiDocument['paths'] = {};
  const byShape = new Map<string, string>();
  const taken = new Set<string>();
  for (const route of routes) {
    const method = route.method ?? likelyMethod(route);
    const shape = shapeOf(route.template);
    if (!METHODS.has(method) || taken.has(`${method} ${shape}`)) continue;
    if (takesEveryRequest(route)) taken.add(`${method} ${shape}`);
    if (!byShape.has(shape)) byShape.set(shape, route.template);
    const template = byShape.get(shape)!;
    const operation = withVariablesOf(template, operations.write(route, method), route.template);
    const path = (paths[template] ??= {});
    path[method] = path[method] ? eitherOperation(path[method], operation) : operation;
  }
  return paths;
}

/** An API with an error format of its own lists the usual one only if something refers to it. */
const hasOwnErrorFormat = ({ binds, problems }: ListedRoute): boolean =>
  [problems?.errorResponse, ...binds.map(({ options }) => options.errorResponse)].some((format) => format?.body);

/** Describes every route that has a `bind` or comes from a controller. Call it once the routes are mounted. */
export function openApi({ info, routers, components = {}, ...rest }: OpenApiOptions): OpenApiDocument {
  if (!info?.title || !info.version || !routers) {
    throw new DeclarationError(
      "openApi needs a title, a version and routers: openApi({ info: { title, version }, routers: { '/': app } }).",
    );
  }
  const given = { ...components.schemas, [PROBLEM]: problemSchema };
  const definitions = new Definitions('#/components/schemas/');
  for (const [name, schema] of Object.entries(given)) definitions.schemas.set(name, schema);
  const security = new SecuritySchemes(components.securitySchemes, rest.security as Security | undefined);
  const routes = listRoutes(routers);
  const paths = pathsOf(routes, new OperationWriter(new SchemaWriter(definitions, 'openApi'), security));
  const document = {
    openapi: '3.1.0',
    info,
    ...rest,
    paths,
    components: {
      ...components,
      ...(Object.keys(security.schemes).length > 0 && { securitySchemes: security.schemes }),
      // A class that was spread into parameters needs no schema of its own.
      schemas: {
        ...(routes.some(hasOwnErrorFormat) ? components.schemas : given),
        ...definitions.reachedFrom([paths, components, rest]),
      },
    },
  };
  return JSON.parse(JSON.stringify(document));
}

import type { JsonSchema } from '../../declarations/constraint.js';
import { variablesIn } from '../path-templates.js';
import type { ListedRoute } from '../route-table.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';
import { parameterKey } from './alternatives.js';
import { placementsOf } from './arguments.js';
import { exclusionsIn } from './conditions.js';
import { RequestWriter } from './request.js';
import { responsesOf } from './responses.js';
import { docOf, controllerTag } from './route-doc.js';
import type { SecuritySchemes } from './security.js';

const headerName = (parameter: JsonSchema): string | undefined =>
  parameter.in === 'header' ? String(parameter.name).toLowerCase() : undefined;

/** OpenAPI tells clients to ignore a parameter for these. The media types and the security stand for them. */
const RESERVED_HEADERS = new Set<unknown>(['accept', 'content-type', 'authorization']);

/** A route that takes every method is listed under the one that its arguments suggest. */
export const likelyMethod = ({ binds }: ListedRoute): string =>
  placementsOf(binds).some(({ kind }) => kind === 'body' || kind === 'part') ? 'post' : 'get';

/** Writes the operations of one document. */
export class OperationWriter {
  private readonly ids = new Set<string>();

  constructor(
    private readonly schemas: SchemaWriter,
    private readonly security: SecuritySchemes,
  ) {}

  /** The operation for one method and path template. */
  write(route: ListedRoute, method: string): JsonSchema {
    const { binds, endpoint, template } = route;
    const { responses, parameters: added, ...doc } = docOf(binds, endpoint);
    const request = new RequestWriter(this.schemas, placementsOf(binds), method, variablesIn(template), endpoint);
    const { parameters: own, body } = request;
    const descriptions = [doc.description, endpoint && exclusionsIn(endpoint.conditions)];
    const all = [...own, ...added].filter(
      (one, index, list) => list.findIndex((other) => parameterKey(one) === parameterKey(other)) === index,
    );
    const parameters = all.filter((parameter) => !RESERVED_HEADERS.has(headerName(parameter)));
    const authorization = all.find((parameter) => headerName(parameter) === 'authorization');
    this.security.verify(doc.security);
    return {
      ...doc,
      description: descriptions.filter(Boolean).join('\n\n') || undefined,
      operationId: this.claimId(doc.operationId, route),
      security: authorization ? this.security.withAuthorization(doc.security, authorization) : doc.security,
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody: body,
      responses: responsesOf(route, { responses, readsBody: body !== undefined }, this.schemas),
    };
  }

  /** An id must be unique. Of a route's several paths only the first has the one that was given; others are numbered. */
  private claimId(given: string | undefined, { endpoint }: ListedRoute): string | undefined {
    const stem = given ?? (endpoint && [controllerTag(endpoint), endpoint.methodName].filter(Boolean).join('_'));
    if (stem === undefined || (given !== undefined && this.ids.has(given))) return undefined;
    let id = stem;
    for (let count = 2; this.ids.has(id); count++) id = `${stem}_${count}`;
    this.ids.add(id);
    return id;
  }
}

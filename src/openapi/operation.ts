import { isPlainObject } from '../core/values.js';
import type { JsonSchema } from '../model/constraint.js';
import { Default } from '../model/groups.js';
import { groupsAmong } from '../model/markers.js';
import { modelOf, modelsIn } from '../model/model.js';
import { type ResolvedType, isListType, isObjectType, isUploadType, leafType } from '../model/resolved-type.js';
import { rootSlot } from '../model/slot.js';
import { isStandardSchema } from '../types/standard-schema.js';
import { passFor } from '../validation/order.js';
import type { Argument } from '../web/resolvers/argument.js';
import { type ResponseDoc, type RouteDoc, routeDocNames } from '../web/route-options.js';
import { both } from './keywords.js';
import type { ListedRoute } from './route-table.js';
import { type Member, type SchemaWriter, type Use, asJson, fieldsOf } from './schema-writer.js';

const useOf = ({
  resolver,
  plan: {
    validation: { hints },
    settings,
  },
}: Argument): Use => ({
  pass: passFor(hints ? groupsAmong(hints) : []),
  partial: settings.partial,
  // A form may also carry markers, and the values of other arguments.
  rejectsUnknown: settings.rejectsUnknown && resolver.name !== 'ModelAttribute',
});

const hasFiles = (type: ResolvedType): boolean =>
  isUploadType(type) || modelsIn(type).some(({ fields }) => fields.some((field) => isUploadType(field.type)));

const DEEP = { style: 'deepObject', explode: true };

/** Collects the parameters and the body of one operation. */
class RequestWriter {
  readonly parameters = new Map<string, JsonSchema>();
  private readonly parts = new Map<string, Member>();
  private readonly forms: JsonSchema[] = [];
  private readonly encoding: Record<string, JsonSchema> = Object.create(null);
  private json: Member | undefined;
  private isMultipart = false;

  constructor(
    private readonly writer: SchemaWriter,
    private readonly variables: readonly string[],
    private readonly takesBody: boolean,
  ) {
    for (const name of variables)
      this.parameter('path', name, undefined, { schema: { type: 'string' }, isRequired: true });
  }

  private parameter(place: string, name: string, type: ResolvedType | undefined, { schema, isRequired }: Member): void {
    if (place === 'path' && !this.variables.includes(name)) return;
    const style =
      type && (isObjectType(leafType(type)) ? DEEP : place === 'cookie' && isListType(type) && { explode: false });
    const { description } = schema;
    this.parameters.set(`${place} ${name}`, {
      name,
      in: place,
      required: isRequired || place === 'path',
      description,
      ...style,
      schema,
    });
  }

  /** Nested classes become dotted names, which tools can fill in. */
  private query(
    prefix: string,
    type: Extract<ResolvedType, { kind: 'model' }>,
    use: Use,
    isRequired: boolean,
    open: readonly unknown[],
  ): void {
    const model = modelOf(type.type);
    for (const field of fieldsOf(model, use)) {
      const name = prefix + field.wireName;
      const member = this.writer.member(model, field, use, false);
      const required = isRequired && member.isRequired;
      if (field.type?.kind === 'model' && !open.includes(field.type.type)) {
        this.query(`${name}.`, field.type, this.writer.inside(field, use), required, [...open, field.type.type]);
      } else if (this.variables.includes(name) || !this.takesBody) {
        this.parameter(this.variables.includes(name) ? 'path' : 'query', name, field.type, {
          ...member,
          isRequired: required,
        });
      }
    }
  }

  private modelAttribute(argument: Argument, whole: () => Member): void {
    const type = argument.plan.slot.type!;
    const use = useOf(argument);
    if (type.kind === 'model') this.query('', type, use, true, [type.type]);
    // An object with the default style is spread over the query, one parameter for each property.
    else if (!this.takesBody) this.parameter('query', argument.name, undefined, { ...whole(), isRequired: false });
    if (!this.takesBody) return;
    const model = type.kind === 'model' ? modelOf(type.type) : undefined;
    const fields = model ? fieldsOf(model, use) : [];
    const hasVariables = fields.some(({ wireName }) => this.variables.includes(wireName));
    this.forms.push(hasVariables ? this.writer.object(model!, use, undefined, this.variables) : whole().schema);
    for (const field of fields)
      if (field.type && isObjectType(leafType(field.type))) this.encoding[field.wireName] = DEEP;
    this.isMultipart ||= hasFiles(type);
  }

  add(argument: Argument): void {
    const { resolver, name, plan } = argument;
    const { required, fallback } = plan.options;
    const type = plan.slot.type!;
    const whole = (): Member => ({
      schema: {
        ...this.writer.argument(plan.slot, useOf(argument)),
        ...(fallback !== undefined && {
          default: plan.slot.options.format ? fallback : asJson(plan.bindData(undefined).target),
        }),
      },
      isRequired: required === true && fallback === undefined,
    });
    resolver.describe?.(
      {
        body: () => (this.json = whole()),
        model: () => this.modelAttribute(argument, whole),
        parameter: (place) => this.parameter(place, name, type, whole()),
        part: () => {
          this.isMultipart = true;
          this.parts.set(name, whole());
          if (isObjectType(leafType(type))) this.encoding[name] = { contentType: 'application/json' };
        },
      },
      argument,
    );
  }

  get body(): JsonSchema | undefined {
    const required = [...this.parts].filter(([, part]) => part.isRequired).map(([name]) => name);
    const properties = Object.fromEntries([...this.parts].map(([name, { schema }]) => [name, schema]));
    const forms = [
      ...this.forms,
      ...(this.parts.size > 0 ? [{ type: 'object', properties, ...(required.length > 0 && { required }) }] : []),
    ];
    // With a JSON body, a model attribute can only come from the query.
    if (this.json)
      return { required: this.json.isRequired, content: { 'application/json': { schema: this.json.schema } } };
    if (forms.length === 0) return undefined;
    const form = {
      schema: forms.reduce(both),
      ...(Object.keys(this.encoding).length > 0 && { encoding: { ...this.encoding } }),
    };
    return {
      required: required.length > 0 || this.forms.length > 0,
      content: { [this.isMultipart ? 'multipart/form-data' : 'application/x-www-form-urlencoded']: form },
    };
  }
}

function response(status: string, doc: ResponseDoc, writer: SchemaWriter): JsonSchema {
  if (typeof doc === 'string') return { description: doc };
  const { type, ...rest } = isPlainObject(doc) && !isStandardSchema(doc) ? (doc as JsonSchema) : { type: doc };
  const schema =
    type && writer.argument(rootSlot(`The response ${status}`, type, []), { pass: passFor([Default]), isOutput: true });
  return {
    description: status.startsWith('2') ? 'Success' : `Status ${status}`,
    ...(schema ? { content: { 'application/json': { schema } } } : {}),
    ...rest,
  };
}

/** The OpenAPI operation for one method and path template. `problem` refers to the schema of a 400. */
export function writeOperation(
  route: ListedRoute,
  method: string,
  template: string,
  writer: SchemaWriter,
  problem: string,
): JsonSchema {
  const args = route.binds.flatMap((bind) => bind.arguments);
  const takesForm =
    ['post', 'put', 'patch'].includes(method) && !args.some(({ resolver }) => resolver.name === 'RequestBody');
  const request = new RequestWriter(
    writer,
    [...template.matchAll(/\{([^{}]+)\}/g)].map(([, name]) => name!),
    takesForm,
  );
  for (const argument of args) request.add(argument);
  const docs = route.binds.flatMap(({ options }) =>
    routeDocNames.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])),
  );
  const { responses = {}, ...doc } = Object.fromEntries(docs) as RouteDoc;
  const hasSuccess = Object.keys(responses).some((status) => /^[23]/.test(status));
  return {
    ...doc,
    parameters: request.parameters.size > 0 ? [...request.parameters.values()] : undefined,
    requestBody: request.body,
    responses: {
      ...(!hasSuccess && { [route.status ?? 200]: { description: 'Success' } }),
      ...(args.length > 0 && {
        400: {
          description: 'The request is not valid.',
          content: { 'application/problem+json': { schema: { $ref: problem } } },
        },
      }),
      ...Object.fromEntries(Object.entries(responses).map(([status, one]) => [status, response(status, one, writer)])),
    },
  };
}

import type { JsonSchema } from '../../declarations/constraint.js';
import { isObjectType, isTextType, leafType } from '../../model/resolved-type.js';
import { MULTIPART, URLENCODED, isFormType } from '../../web/bodies/media-types.js';
import type { Endpoint } from '../../web/controllers/endpoints.js';
import type { Argument } from '../../web/resolvers/argument.js';
import type { ParameterPlace } from '../../web/resolvers/definition.js';
import { namesOf } from '../../web/resolvers/named-value.js';
import { takesBytes } from '../../web/resolvers/request-body.js';
import type { Member } from '../../json-schema/keywords.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';
import { type Placement, memberFor } from './arguments.js';
import { consumedBody, withCondition, withRegex } from './conditions.js';
import { Form } from './forms.js';
import { freeFormParameter, parameterOf } from './parameters.js';
import { Shapes } from './shapes.js';

interface Parameter {
  readonly place: ParameterPlace;
  readonly name: string;
  readonly member: Member;
}

const TEXT: Member = { schema: { type: 'string' }, isRequired: true };

const keyOf = (place: ParameterPlace, name: string): string =>
  `${place} ${place === 'header' ? name.toLowerCase() : name}`;

type Body = Extract<Placement, { kind: 'body' }>;

const isBytesBody = ({ argument }: Body): boolean => takesBytes(argument);

/** Writes the parameters and the body of one operation. */
export class RequestWriter {
  private readonly named = new Map<string, Parameter>();
  private readonly freeForm: JsonSchema[] = [];
  private readonly shapes: Shapes;
  private readonly form: Form;
  private readonly bodies: readonly Body[];
  /** Whether the fields of a model are in the body, and not in the query. */
  private readonly takesForm: boolean;

  constructor(
    private readonly writer: SchemaWriter,
    placements: readonly Placement[],
    method: string,
    /** The variables of the path. */
    private readonly variables: readonly string[],
    private readonly endpoint: Endpoint | undefined,
  ) {
    this.shapes = new Shapes(writer.definitions);
    this.form = new Form(this.shapes);
    this.bodies = placements.filter((placement) => placement.kind === 'body');
    this.takesForm = ['post', 'put', 'patch'].includes(method) && this.bodies.every(isBytesBody);
    for (const name of variables) this.addParameter('path', name, TEXT);
    for (const placement of placements) this.add(placement);
    if (endpoint) this.addConditions(endpoint);
  }

  private addConditions({ pattern, conditions: { params, headers } }: Endpoint): void {
    const demand = (place: ParameterPlace, name: string, narrowed: (schema: JsonSchema) => JsonSchema): void => {
      const { member, name: spelling } = this.named.get(keyOf(place, name)) ?? { member: TEXT, name };
      this.addParameter(place, spelling, { schema: narrowed(member.schema), isRequired: true });
    };
    for (const one of pattern.variables.filter(({ name }) => this.variables.includes(name)))
      demand('path', one.name, (schema) => withRegex(schema, one));
    for (const one of params.filter(({ name, isNegated }) => !isNegated && !this.form.has(name)))
      demand('query', one.name, (schema) => withCondition(schema, one));
    for (const one of headers.filter(({ isNegated }) => !isNegated))
      demand('header', one.name, (schema) => withCondition(schema, one));
  }

  private add(placement: Placement): void {
    const { argument } = placement;
    if (placement.kind === 'parameter') this.addNamed(placement.place, argument);
    else if (placement.kind === 'model') this.addModel(argument);
    else if (placement.kind === 'part') {
      const isText = !isObjectType(leafType(argument.type));
      this.form.addPart(argument.name, memberFor(argument, this.writer, { isText }));
    }
  }

  private addParameter(place: ParameterPlace, name: string, member: Member): void {
    this.named.set(keyOf(place, name), { place, name, member });
  }

  private addNamed(place: ParameterPlace, argument: Argument): void {
    const member = memberFor(argument, this.writer, { isText: true });
    if (place === 'query' && this.shapes.holdsFiles(member.schema)) return this.form.addPart(argument.name, member);
    const name = place === 'path' ? namesOf(argument).find((one) => this.variables.includes(one)) : argument.name;
    if (name !== undefined) this.addParameter(place, name, member);
  }

  private addModel(argument: Argument): void {
    const { shapes, variables } = this;
    // A form may also carry markers, and the values of other arguments.
    const { schema } = memberFor(argument, this.writer, { isText: true, rejectsUnknown: false });
    const members = shapes.membersOf(schema);
    // Nested objects become dotted names, which tools can fill in.
    for (const [name, member] of this.takesForm ? members : shapes.dotted(members, () => true, [schema])) {
      if (variables.includes(name)) this.addParameter('path', name, member);
      else if (!this.takesForm) this.addParameter('query', name, member);
    }
    if (this.takesForm) this.form.addObject(schema, variables);
    else if (shapes.isOpen(schema))
      this.freeForm.push(freeFormParameter(argument.name, members.size > 0 ? {} : schema));
  }

  /** OpenAPI's parameter objects. */
  get parameters(): JsonSchema[] {
    const named = [...this.named.values()].map(({ place, name, member }) =>
      parameterOf(place, name, member, this.shapes),
    );
    return [...named, ...this.freeForm];
  }

  /** OpenAPI's request body object. */
  get body(): JsonSchema | undefined {
    return this.endpoint ? consumedBody(this.readBody, this.endpoint.conditions) : this.readBody;
  }

  /** What the arguments read. Bytes that stand beside a typed body or a form are the same body again. */
  private get readBody(): JsonSchema | undefined {
    const { form, bodies } = this;
    const body = bodies.findLast((one) => !isBytesBody(one)) ?? (form.isEmpty ? bodies.at(-1) : undefined);
    if (body) {
      const content = body.mediaTypes.map((mediaType) => [mediaType, this.contentOf(body, mediaType)]);
      return { required: memberFor(body.argument, this.writer, {}).isRequired, content: Object.fromEntries(content) };
    }
    if (form.isEmpty) return undefined;
    return { required: form.isRequired, content: { [form.isMultipart ? MULTIPART : URLENCODED]: form.content } };
  }

  private contentOf(body: Body, mediaType: string): JsonSchema {
    const { argument } = body;
    const isForm = isFormType(mediaType) && !isBytesBody(body) && !isTextType(argument.type);
    const { schema } = memberFor(argument, this.writer, { isText: isForm });
    return isForm ? new Form(this.shapes).addObject(schema).content : { schema };
  }
}

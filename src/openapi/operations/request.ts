import type { JsonSchema } from '../../declarations/constraint.js';
import { isObjectType, isTextType, leafType } from '../../model/resolved-type.js';
import { MULTIPART, URLENCODED, isFormType } from '../../web/bodies/media-types.js';
import type { Argument } from '../../web/resolvers/argument.js';
import type { ParameterPlace } from '../../web/resolvers/definition.js';
import { namesOf } from '../../web/resolvers/named-value.js';
import { takesBytes } from '../../web/resolvers/request-body.js';
import type { Member } from '../../json-schema/keywords.js';
import type { SchemaWriter } from '../../json-schema/schema-writer.js';
import { type Placement, memberFor } from './arguments.js';
import { Form } from './forms.js';
import { freeFormParameter, parameterOf } from './parameters.js';
import { Shapes } from './shapes.js';

type Body = Extract<Placement, { kind: 'body' }>;

const isBytes = ({ argument }: Body): boolean => takesBytes(argument);

/** Writes the parameters and the body of one operation. */
export class RequestWriter {
  private readonly byPlace = new Map<string, JsonSchema>();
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
  ) {
    this.shapes = new Shapes(writer.definitions);
    this.form = new Form(this.shapes);
    this.bodies = placements.filter((placement) => placement.kind === 'body');
    this.takesForm = ['post', 'put', 'patch'].includes(method) && this.bodies.every(isBytes);
    for (const name of variables) this.addParameter('path', name, { schema: { type: 'string' }, isRequired: true });
    for (const placement of placements) this.add(placement);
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
    const key = `${place} ${place === 'header' ? name.toLowerCase() : name}`;
    this.byPlace.set(key, parameterOf(place, name, member, this.shapes));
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
      this.byPlace.set(`query ${argument.name}`, freeFormParameter(argument.name, members.size > 0 ? {} : schema));
  }

  /** OpenAPI's parameter objects. */
  get parameters(): JsonSchema[] {
    return [...this.byPlace.values()];
  }

  /** OpenAPI's request body object. Bytes that stand beside a typed body or a form are the same body again. */
  get body(): JsonSchema | undefined {
    const { form, bodies } = this;
    const body = bodies.findLast((one) => !isBytes(one)) ?? (form.isEmpty ? bodies.at(-1) : undefined);
    if (body) {
      const content = body.mediaTypes.map((mediaType) => [mediaType, this.contentOf(body, mediaType)]);
      return { required: memberFor(body.argument, this.writer, {}).isRequired, content: Object.fromEntries(content) };
    }
    if (form.isEmpty) return undefined;
    return { required: form.isRequired, content: { [form.isMultipart ? MULTIPART : URLENCODED]: form.content } };
  }

  private contentOf(body: Body, mediaType: string): JsonSchema {
    const { argument } = body;
    const isForm = isFormType(mediaType) && !isBytes(body) && !isTextType(argument.type);
    const { schema } = memberFor(argument, this.writer, { isText: isForm });
    return isForm ? new Form(this.shapes).addObject(schema).content : { schema };
  }
}

import type { JsonSchema } from '../../declarations/constraint.js';
import { type Member, both, objectOf } from '../../json-schema/keywords.js';
import { DEEP_OBJECT } from './parameters.js';
import type { Shapes } from './shapes.js';

const AS_JSON = { contentType: 'application/json' };

/** Collects the fields of a urlencoded or multipart body, with how each is encoded. */
export class Form {
  /** Whether it can only be sent as multipart. */
  isMultipart = false;
  private readonly objects: JsonSchema[] = [];
  private readonly parts = new Map<string, Member>();
  private readonly encoding = new Map<string, JsonSchema>();

  constructor(private readonly shapes: Shapes) {}

  get isEmpty(): boolean {
    return this.objects.length + this.parts.size === 0;
  }

  get isRequired(): boolean {
    return this.objects.length > 0 || [...this.parts.values()].some(({ isRequired }) => isRequired);
  }

  /** Whether it has a field of this name. */
  has(name: string): boolean {
    return this.parts.has(name) || this.objects.some((schema) => this.shapes.membersOf(schema).has(name));
  }

  /** Adds the members of an object, but for those that are sent elsewhere. */
  addObject(schema: JsonSchema, elsewhere: readonly string[] = []): this {
    const all = this.shapes.membersOf(schema);
    const members = this.withFilesSpread(new Map([...all].filter(([name]) => !elsewhere.includes(name))), [schema]);
    const isWhole = members.size === all.size && [...all.keys()].every((name) => members.has(name));
    this.objects.push(isWhole ? schema : objectOf(members));
    this.isMultipart ||= this.shapes.holdsFiles(schema);
    for (const [name, member] of members) this.encode(name, member.schema);
    return this;
  }

  /** Adds one part of a multipart body. An object in a part is JSON. */
  addPart(name: string, part: Member): void {
    this.isMultipart = true;
    for (const [key, member] of this.withFilesSpread(new Map([[name, part]]), [])) {
      this.parts.set(key, member);
      if (this.shapes.spellingOf(member.schema) === 'keys') this.encoding.set(key, AS_JSON);
      else this.encode(key, member.schema);
    }
  }

  /** A file has to be a part of its own, so the object that has it is sent by its members. */
  private withFilesSpread(members: Map<string, Member>, outer: readonly JsonSchema[]): Map<string, Member> {
    return this.shapes.dotted(members, (schema) => this.shapes.holdsFiles(schema), outer);
  }

  /** Clients differ on what they do with no encoding, so each list and object gets one. */
  private encode(name: string, schema: JsonSchema): void {
    const spelling = this.shapes.spellingOf(schema);
    if (spelling === 'json') this.encoding.set(name, AS_JSON);
    else if (spelling === 'keys') this.encoding.set(name, DEEP_OBJECT);
    else if (spelling === 'list' && !this.shapes.holdsFiles(schema))
      this.encoding.set(name, { style: 'form', explode: true });
  }

  /** OpenAPI's media type object. */
  get content(): JsonSchema {
    return {
      schema: [...this.objects, ...(this.parts.size > 0 ? [objectOf(this.parts)] : [])].reduce(both),
      ...(this.encoding.size > 0 && { encoding: Object.fromEntries(this.encoding) }),
    };
  }
}

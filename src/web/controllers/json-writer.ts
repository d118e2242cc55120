import { DeclarationError } from '../../core/declaration-error.js';
import { resolveType } from '../../model/slot.js';
import type { ResolvedType } from '../../model/resolved-type.js';
import { type WriteOptions, omitsNulls, writeJson } from '../../output/to-plain.js';
import { warnOfUnseenShapes } from '../../output/unseen-shapes.js';
import type { WriteContext } from '../../output/writer.js';
import { writtenFields } from '../../output/written-class.js';
import { engineOf } from '../../validation/validator.js';
import type { Reply } from '../exchange.js';
import { type BindOptions, requestTimeZone } from '../route-options.js';
import type { MappingOptions } from './mappings.js';

/** The type that a mapping `returns`, if it names one. Throws for one that cannot be written. `where` names the method. */
export function returnedType(options: MappingOptions, where = 'A mapping'): ResolvedType | undefined {
  // `returns: undefined` is what a circular import gives, and would send the whole entity.
  if (!Object.hasOwn(options, 'returns')) return undefined;
  const type = resolveType(options.returns, 'returns');
  warnOfUnseenShapes(type, where);
  if (type.kind === 'model' && writtenFields(type.type).length === 0) {
    throw new DeclarationError(`returns: ${type.name} declares no field to write. Put @Field(type) on its fields.`);
  }
  return type;
}

/** What a type's `print` gets. An answer varies with the language only if one of them asks for it. */
class ReplyContext implements WriteContext {
  constructor(
    private readonly options: BindOptions,
    private readonly reply: Reply,
    readonly omitsNulls: boolean,
  ) {}

  get locale(): string {
    const { options, reply } = this;
    const chosen = options.locale?.(reply.request);
    const wanted = typeof chosen === 'string' ? chosen : reply.serverResponse.req.headers['accept-language'];
    if (!reply.serverResponse.headersSent) reply.vary('Accept-Language');
    return engineOf(options.validator).catalog.messagesFor(wanted).locale;
  }

  get timeZone(): string {
    const { options, reply } = this;
    if (typeof options.timeZone === 'string') return options.timeZone;
    return requestTimeZone(options, reply.request) ?? engineOf(options.validator).timeZone;
  }
}

/** Makes the function that writes a method's result as JSON. Throws for a `nulls` that makes no sense. */
export function jsonWriterFor(
  returns: unknown,
  options: BindOptions & WriteOptions,
): (value: unknown, reply: Reply) => string {
  const omit = omitsNulls(options);
  return (value, reply) => writeJson(value, returns, new ReplyContext(options, reply, omit));
}

import { warn } from '../../core/warnings.js';
import type { JsonSchema } from '../../declarations/constraint.js';
import type { RouteDoc } from '../../web/route-options.js';

/** The alternative ways to be let in, each of which lists the schemes that it needs. */
export type Security = NonNullable<RouteDoc['security']>;

const AUTHORIZATION = 'Authorization';

function needingBoth(one: Security[number], other: Security[number]): Security[number] {
  const names = [...new Set([...Object.keys(one), ...Object.keys(other)])].toSorted();
  return Object.fromEntries(names.map((name) => [name, [...new Set([...(one[name] ?? []), ...(other[name] ?? [])])]]));
}

/** The security requirements that satisfy both of two lists. */
export function bothSecurities(one: Security | undefined, other: Security | undefined): Security | undefined {
  if (!one?.length || !other?.length) return one?.length ? one : (other ?? one);
  const ways = one.flatMap((first) => other.map((second) => needingBoth(first, second)));
  return [...new Map(ways.map((way) => [JSON.stringify(way), way])).values()];
}

/** The security schemes of a document: those that were given, and one for the `Authorization` header if it is needed. */
export class SecuritySchemes {
  readonly schemes: Record<string, JsonSchema>;
  private readonly missing = new Set<string>();

  constructor(
    given: Readonly<Record<string, unknown>> | undefined,
    /** That of the routes which name none. */
    private readonly usual: Security | undefined,
  ) {
    this.schemes = { ...given } as Record<string, JsonSchema>;
  }

  private setsAuthorization(name: string): boolean {
    const { type, in: place, name: header } = this.schemes[name] ?? {};
    if (type === 'apiKey') return place === 'header' && String(header).toLowerCase() === 'authorization';
    return type !== 'mutualTLS';
  }

  /** The security of a route that reads the `Authorization` header, which OpenAPI does not allow as a parameter. */
  withAuthorization(own: Security | undefined, { required, description }: JsonSchema): Security | undefined {
    const security = own ?? this.usual;
    if (security?.flatMap(Object.keys).some((name) => this.setsAuthorization(name))) return own;
    this.schemes[AUTHORIZATION] ??= { type: 'apiKey', in: 'header', name: AUTHORIZATION, description };
    return bothSecurities(security, [{ [AUTHORIZATION]: [] }, ...(required ? [] : [{}])]);
  }

  /** Warns, once for each, of the schemes that a route names and the document lacks. */
  verify(security: Security = []): void {
    for (const name of security.flatMap(Object.keys)) {
      if (Object.hasOwn(this.schemes, name) || this.missing.has(name)) continue;
      this.missing.add(name);
      warn(`A route needs the security scheme "${name}". Give it to openApi in components.securitySchemes.`);
    }
  }
}

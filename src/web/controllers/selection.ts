import type { FormEntry } from '../../binding/forms/form-entry.js';
import { type Limits, withDefaultLimits } from '../../core/limits.js';
import { type MaybePromise, andThen } from '../../core/promises.js';
import { HttpMediaTypeNotAcceptableError, UnsatisfiedRequestConditionError } from '../../core/request-errors.js';
import { hasBody, mediaTypeOf, unsupportedType } from '../bodies/media-types.js';
import type { Exchange } from '../exchange.js';
import { WebRequest, type ReadingPlan } from '../web-request.js';
import { planReading } from '../route-plan.js';
import { consumesRank, meetsHeader, meetsParam, namesRank, producesRank } from './conditions.js';
import type { Endpoint } from './endpoints.js';
import { acceptedRanges, parseMediaRange } from './media-ranges.js';
import { compareRanks } from './paths.js';

/** The endpoints that fit a request equally well and better than all others, or how to make the error if none fits. */
export type Selection = { readonly best: readonly Endpoint[]; readonly refusal?: () => Error };

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)];

/** A request that has no body, and needs none, is not held to `consumes`. */
function needsNoBody({ route }: Endpoint, exchange: Exchange): boolean {
  if (hasBody(exchange) || mediaTypeOf(exchange) !== '') return false;
  const body = route.arguments.find(({ resolver }) => resolver.options?.includes('consumes'));
  return body ? body.options.required === false : !/^P(?:OST|UT|ATCH)$/.test(exchange.message.method!);
}

function unsupported(endpoints: readonly Endpoint[], exchange: Exchange): Error {
  const types = distinct(endpoints.flatMap(({ conditions }) => conditions.consumes.map(({ text }) => text)));
  const error = unsupportedType(mediaTypeOf(exchange), types.join(' or ') || 'another type');
  return types.length === 0 ? error : Object.assign(error, { headers: { Accept: types.join(', ') } });
}

function notAcceptable(endpoints: readonly Endpoint[]): Error {
  const types = distinct(endpoints.flatMap(({ conditions }) => conditions.produces.map(({ text }) => text)));
  return new HttpMediaTypeNotAcceptableError(`The Accept header allows none of: ${types.join(', ')}.`);
}

/** The value that a header must have may be a secret, so only its name is told. */
function unsatisfied(endpoints: readonly Endpoint[]): Error {
  const wanted = endpoints.map(({ conditions: { params, headers } }) =>
    [...params.map(({ text }) => `parameter "${text}"`), ...headers.map(({ name }) => `header "${name}"`)].join(
      ' and ',
    ),
  );
  return new UnsatisfiedRequestConditionError(
    `The request does not meet the conditions on ${distinct(wanted).join(', or on ')}.`,
  );
}

/** A form is read once, before the choice, so it is read with the highest limits. The chosen route then applies its own. */
function readingFor(endpoints: readonly Endpoint[]): ReadingPlan {
  const routes = endpoints.map(({ route }) => route);
  const all = routes.flatMap(({ options, arguments: args }) =>
    [{}, ...args.map((argument) => argument.options.limits)].map((own) =>
      withDefaultLimits({ ...options.limits, ...own }),
    ),
  );
  const names = Object.keys(all[0]!) as (keyof Limits)[];
  const limits = Object.fromEntries(names.map((name) => [name, Math.max(...all.map((one) => one[name]))]));
  const uploads = routes.find(({ options }) => options.uploads)?.options.uploads;
  const reading = planReading(
    routes.flatMap((route) => route.arguments),
    { uploads },
  );
  return { ...reading, limits: withDefaultLimits(limits) };
}

/** The endpoints of one path and one HTTP method, among which conditions choose. */
export class EndpointGroup {
  readonly endpoints: Endpoint[] = [];
  /** Absent unless an endpoint has `params`. */
  private reading: ReadingPlan | undefined;
  /** The headers that the choice depends on. */
  private varies: readonly string[] = [];

  add(endpoint: Endpoint): void {
    this.endpoints.push(endpoint);
    const { params, produces, headers } = endpoint.conditions;
    if (this.reading || params.length > 0) this.reading = readingFor(this.endpoints);
    this.varies = distinct([
      ...this.varies,
      ...(produces.length > 0 ? ['Accept'] : []),
      ...headers.map(({ name }) => name),
    ]);
  }

  /** Chooses as Spring does. If none fits, the error is about the first of `consumes`, `produces` and the rest that left none. */
  select(exchange: Exchange): MaybePromise<Selection> {
    const { headers } = exchange;
    for (const name of this.varies) exchange.vary(name);
    const sent = parseMediaRange(headers['content-type'] || 'application/octet-stream');
    const accepted = acceptedRanges(this.varies.includes('Accept') ? headers.accept : undefined);
    const consuming = this.endpoints.flatMap((endpoint) => {
      const rank = consumesRank(endpoint.conditions, sent) ?? (needsNoBody(endpoint, exchange) ? 6 : undefined);
      return rank === undefined ? [] : { endpoint, rank };
    });
    if (consuming.length === 0) return { best: [], refusal: () => unsupported(this.endpoints, exchange) };
    const producing = consuming.flatMap(({ endpoint, rank }) => {
      const { conditions, isAnyMethod } = endpoint;
      const wanted = producesRank(conditions, accepted);
      if (wanted === undefined) return [];
      return {
        endpoint,
        rank: [...namesRank(conditions.params), ...namesRank(conditions.headers), rank, wanted, Number(isAnyMethod)],
      };
    });
    if (producing.length === 0)
      return { best: [], refusal: () => notAcceptable(consuming.map(({ endpoint }) => endpoint)) };
    const left = producing.filter(({ endpoint }) =>
      endpoint.conditions.headers.every((one) => meetsHeader(one, headers)),
    );
    const readsParams = left.some(({ endpoint }) => endpoint.conditions.params.length > 0);
    const entries = readsParams ? new WebRequest(exchange, this.reading!).parameters() : [];
    return andThen(entries, (parameters: readonly FormEntry[]): Selection => {
      const fitting = left
        .filter(({ endpoint }) => endpoint.conditions.params.every((one) => meetsParam(one, parameters)))
        .toSorted((a, b) => compareRanks(a.rank, b.rank));
      if (fitting.length === 0)
        return { best: [], refusal: () => unsatisfied(producing.map(({ endpoint }) => endpoint)) };
      return {
        best: fitting.filter(({ rank }) => compareRanks(rank, fitting[0]!.rank) === 0).map(({ endpoint }) => endpoint),
      };
    });
  }
}

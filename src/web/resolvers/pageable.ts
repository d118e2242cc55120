import { typesAtKey } from '../../binding/forms/form-fields.js';
import { formInput } from '../../binding/forms/form-shaper.js';
import { Max, Min } from '../../constraints/numbers.js';
import { DeclarationError, refuseUnknownOptions } from '../../core/declaration-error.js';
import { andThen } from '../../core/promises.js';
import { Field, defineModel } from '../../declarations/field.js';
import { Valid } from '../../declarations/markers.js';
import { notA, typeMismatch } from '../../types/binding-failure.js';
import { ListOf } from '../../types/containers.js';
import { defineType } from '../../types/definition.js';
import { Int } from '../../types/numbers/int.js';
import type { Type } from '../../types/type.js';
import { type ResolverDoc, resolverFactory } from './definition.js';
import { locateParameter } from './named-value.js';
import type { Resolver } from './resolver.js';

/** Which page of a list a request asks for, and in what order. `Property` is what it may be sorted by. */
export interface Pageable<Property extends string = string> {
  /** Counts from 0. */
  readonly page: number;
  readonly size: number;
  /** How many rows come before the page: `page * size`. */
  readonly offset: number;
  /** The most important order first. It is empty if the request names none. */
  readonly sort: readonly { readonly property: Property; readonly direction: 'asc' | 'desc' }[];
}

/** The options of `Pageable`. */
export interface PageableOptions<Property extends string = string> {
  /** The properties that a request may sort by. Any other is a 400. */
  readonly sort?: readonly Property[];
  /** The size of a page if the request names none. The default is 20. */
  readonly size?: number;
  /** A larger size is cut to this. The default is 2,000. */
  readonly maxSize?: number;
}

type Orders = Pageable['sort'];

const PARAMETERS = ['page', 'size', 'sort'];

const spellingsOf = (properties: readonly string[]): string[] =>
  properties.flatMap((property) => [property, `${property},asc`, `${property},desc`]);

/** One `sort` parameter: properties, and then perhaps the direction of them all, as in `name,city,desc`. */
function ordersType(properties: readonly string[]): Type<Orders> {
  const mismatch = properties.length > 0 ? typeMismatch('Enum', { choices: properties }) : notA('Sort');
  return defineType<Orders>({
    name: 'Sort',
    convert(sent) {
      const names = typeof sent === 'string' ? sent.split(',').map((name) => name.trim()) : [];
      const last = names.length > 1 ? names.at(-1)!.toLowerCase() : undefined;
      const direction = last === 'asc' || last === 'desc' ? last : undefined;
      if (direction) names.pop();
      if (names.length > 0 && names.every((name) => properties.includes(name)))
        return names.map((property) => ({ property, direction: direction ?? 'asc' }));
      return mismatch;
    },
  });
}

function parameterDocs({ sort, size, maxSize }: Required<PageableOptions>, lastPage: number): ResolverDoc {
  const parameter = (name: string, description: string, schema: object) => ({
    name,
    in: 'query',
    required: false,
    description,
    schema,
  });
  const sorting = { type: 'array', items: { type: 'string', enum: spellingsOf(sort) } };
  return {
    parameters: [
      parameter('page', 'The number of the page, from 0.', {
        type: 'integer',
        minimum: 0,
        maximum: lastPage,
        default: 0,
      }),
      parameter('size', `The size of a page. More than ${maxSize} is cut to that.`, {
        type: 'integer',
        minimum: 1,
        default: size,
      }),
      ...(sort.length > 0 ? [parameter('sort', 'The order. Repeat it to sort by several properties.', sorting)] : []),
    ],
  };
}

function withDefaults(options: PageableOptions): Required<PageableOptions> {
  refuseUnknownOptions('Pageable', options, ['sort', 'size', 'maxSize']);
  const { sort = [], maxSize = Math.max(2000, options.size ?? 0), size = Math.min(20, maxSize) } = options;
  if (![size, maxSize].every(Number.isSafeInteger) || size < 1 || size > maxSize)
    throw new DeclarationError('Pageable: size and maxSize must be whole numbers, with 1 <= size <= maxSize.');
  if (!Array.isArray(sort) || !sort.every((name) => typeof name === 'string' && /^[^\s,]+$/.test(name)))
    throw new DeclarationError("Pageable: sort must list the names of properties, such as ['name', 'city'].");
  return { sort, size, maxSize };
}

/** Reads `?page=1&size=10&sort=name,desc` as `{ page: 1, size: 10, offset: 10, sort: [{ property: 'name', direction: 'desc' }] }`. */
export function Pageable<const Property extends string = never>(
  given: PageableOptions<Property> = {},
): Resolver<Pageable<Property>> {
  const options = withDefaults(given);
  // The offset has to be exact, and a database has to be able to take it.
  const lastPage = Math.min(2 ** 31 - 1, Math.floor(Number.MAX_SAFE_INTEGER / options.maxSize));
  class PageRequest {
    declare page?: number;
    declare size?: number;
    declare sort?: (Orders | null)[];
  }
  defineModel(PageRequest, {
    page: [Field(Int), Min(0), Max(lastPage)],
    size: [Field(Int), Min(1)],
    sort: Field(ListOf(ordersType(options.sort)), { separator: false }),
  });
  const resolver = resolverFactory({
    name: 'Pageable',
    ignoresName: true,
    skipsInitBinder: true,
    isWhole: () => true,
    doc: parameterDocs(options, lastPage),
    read: (request, { plan }) =>
      andThen(request.parameters(), (sent) =>
        formInput(
          sent.filter(({ path }) => PARAMETERS.includes(path[0]!)),
          plan,
        ),
      ),
    finish(bound): Pageable {
      const sent = (bound ?? {}) as PageRequest;
      const page = sent.page ?? 0;
      const size = Math.min(sent.size ?? options.size, options.maxSize);
      const orders = (sent.sort ?? []).flatMap((one) => one ?? []);
      // A property that is named again could not change the order.
      const seen = new Set<string>();
      const sort = orders.filter(({ property }) => !seen.has(property) && seen.add(property));
      return { page, size, offset: page * size, sort };
    },
    claims: () => PARAMETERS,
    typesInForm: ({ type }, path) => typesAtKey(type, path),
    locate: (request, _argument, { keys }) => locateParameter(request, String(keys[0])),
  });
  return resolver(PageRequest, Valid()) as Resolver as Resolver<Pageable<Property>>;
}

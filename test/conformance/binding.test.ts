import * as bindwell from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import file from './binding.json';

const { BindingResultOf, Decimal, EnumOf, Int, ListOf, MapOf, SetOf, Valid, Validated } = bindwell;
const { models, groups } = bindwell.defineSchemas(file);
vi.spyOn(process, 'emitWarning').mockImplementation(() => {});

const scalars = {
  string: String,
  int: Int,
  number: Number,
  bigint: BigInt,
  decimal: Decimal,
  boolean: Boolean,
  date: Date,
};
const resolvers = {
  model: 'ModelAttribute',
  body: 'RequestBody',
  param: 'RequestParam',
  header: 'RequestHeader',
  cookie: 'CookieValue',
  path: 'PathVariable',
};

function typeOf(type) {
  if (type.enum) return EnumOf(type.enum);
  if (type.list) return ListOf(typeOf(type.list));
  if (type.set) return SetOf(typeOf(type.set));
  return type.map ? MapOf(typeOf(type.map)) : (scalars[type] ?? models[type]);
}

/** A value as the recordings write it. */
function recorded(value) {
  if (value instanceof Date) return value.toISOString().replace('.000Z', 'Z');
  if (value instanceof Set) return [...value].map(recorded).toSorted();
  if (Array.isArray(value)) return value.map(recorded);
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? String(value) : value;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(
    entries.filter(([, item]) => item !== null && item !== undefined).map(([key, item]) => [key, recorded(item)]),
  );
}

function routeFor({ source, name, type, marker, bindingResult, required, defaultValue, ...restrictions }) {
  const markers = !marker
    ? []
    : marker === 'Valid'
      ? [Valid()]
      : [Validated(...marker.Validated.map((one) => groups[one]))];
  const value = bindwell[resolvers[source]](typeOf(type), ...markers, { name, required, default: defaultValue });
  const { allowedFields = [], disallowedFields = [], requiredFields = [] } = restrictions;
  const initBinder = (binder) => {
    binder.setAllowedFields(...allowedFields);
    binder.setDisallowedFields(...disallowedFields);
    binder.setRequiredFields(...requiredFields);
  };
  return [
    { value, ...(bindingResult && { result: BindingResultOf('value') }) },
    Object.keys(restrictions).length > 0 ? { initBinder } : {},
  ];
}

const sorted = (errors) => errors.map(({ field, code }) => `${field ?? ''} ${code}`).toSorted();

describe.each(hosts)('binding on $name agrees with Spring MVC, or differs on purpose', (host) => {
  test.each(file.cases)('$id', async ({ argument, request, expect: spring, ours }) => {
    const [args, options] = routeFor(argument);
    const hasVariable = request.pathValue !== undefined;
    const send = await host.route(args, {
      options,
      path: hasVariable ? `/at/:${argument.name}` : '/at',
      handler: ({ value, result }) => ({
        bound: recorded(value) ?? null,
        errors: result?.allErrors.map(({ field, code, codes }) => ({ field, code, codes })) ?? [],
      }),
    });
    const { status, body } = await send(
      `/at${hasVariable ? `/${request.pathValue}` : ''}${request.query ? `?${request.query}` : ''}`,
      {
        method: request.method,
        body: request.body,
        headers: { ...request.headers, ...(request.contentType && { 'content-type': request.contentType }) },
      },
    );
    const about = JSON.stringify({ argument, request, body });
    if (ours?.open) return expect(status, about).toBeLessThan(500);
    const wanted = ours ?? spring;
    expect(status, about).toBe(wanted.status);
    if (wanted.errors?.length || status === 200)
      expect(sorted(body.errors), about).toEqual(sorted(wanted.errors ?? []));
    if (status !== 200) return;
    expect(body.bound, about).toEqual(wanted.bound ?? null);
    for (const { field, code, codes } of (wanted.errors ?? []).filter((error) => error.codes)) {
      const found = body.errors.find((error) => error.field === field && error.code === code);
      // The last code but one has the name of the type, which Spring leaves out for an element that is null.
      const withoutType = codes.filter((one) => !/\.(?:java\.|[A-Z]\w*$)/.test(one));
      expect(found.codes.toSpliced(-2, 1), about).toEqual(withoutType);
    }
  });
});

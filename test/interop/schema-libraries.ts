import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import * as v from 'valibot';
import * as yup from 'yup';
import * as zod4 from 'zod';
import * as mini from 'zod/mini';
import * as zodV3 from 'zod/v3';
import * as zod3 from 'zod3';

// One vocabulary for every library. A word that a library does not have is left out, and so are the rows that need it.

const zod = (z) => ({
  string: z.string(),
  number: z.number(),
  boolean: z.boolean(),
  bigint: z.bigint(),
  date: z.date(),
  null: z.null(),
  any: z.unknown(),
  file: z.file?.(),
  literal: z.literal,
  enum: z.enum,
  object: z.object,
  list: z.array,
  set: z.set,
  map: (value) => z.map(z.string(), value),
  record: (value) => z.record(z.string(), value),
  tuple: z.tuple,
  union: z.union,
  both: z.intersection,
  lazy: z.lazy,
  optional: z.optional,
  nullable: z.nullable,
  default: (schema, value) => schema.default?.(value) ?? z['_default'](schema, value),
  transform: (schema, change) => schema.transform?.(change) ?? z.pipe(schema, z.transform(change)),
});

const valibot = {
  string: v.string(),
  number: v.number(),
  boolean: v.boolean(),
  bigint: v.bigint(),
  date: v.date(),
  null: v.null(),
  any: v.unknown(),
  file: v.file(),
  literal: v.literal,
  enum: v.picklist,
  object: v.object,
  list: v.array,
  set: v.set,
  map: (value) => v.map(v.string(), value),
  record: (value) => v.record(v.string(), value),
  tuple: v.tuple,
  union: v.union,
  both: (a, b) => v.intersect([a, b]),
  lazy: v.lazy,
  optional: v.optional,
  nullable: v.nullable,
  default: v.optional,
  transform: (schema, change) => v.pipe(schema, v.transform(change)),
};

const arkType = {
  string: type.string,
  number: type.number,
  boolean: type.boolean,
  bigint: type.bigint,
  date: type.Date,
  null: type.null,
  any: type.unknown,
  file: type('File'),
  literal: type.unit,
  enum: (values) => type.enumerated(...values),
  object: type,
  list: (element) => element.array(),
  record: (value) => type({ '[string]': value }),
  tuple: type,
  union: (branches) => branches.reduce((a, b) => a.or(b)),
  both: (a, b) => a.and(b),
  optional: (schema) => schema.optional(),
  nullable: (schema) => schema.or('null'),
  default: (schema, value) => schema.default(value),
  transform: (schema, change) => schema.pipe(change),
};

const yupWords = {
  string: yup.string().defined(),
  number: yup.number().defined(),
  boolean: yup.boolean().defined(),
  date: yup.date().defined(),
  any: yup.mixed(),
  enum: (values) => yup.string().oneOf(values).defined(),
  object: (members) => yup.object(members).default(undefined).defined(),
  list: (element) => yup.array(element).defined(),
  tuple: (elements) => yup.tuple(elements).defined(),
  lazy: yup.lazy,
  optional: (schema) => schema.optional(),
  nullable: (schema) => schema.nullable(),
  default: (schema, value) => schema.default(value),
};

/** `root` finishes a whole schema. */
export const libraries = [
  { name: 'Zod 4', words: zod(zod4) },
  { name: 'Zod Mini', words: zod(mini) },
  { name: 'zod/v3', words: zod(zodV3) },
  { name: 'Zod 3.24', words: zod(zod3) },
  { name: 'Valibot', words: valibot },
  { name: 'Valibot with JSON Schema', words: valibot, root: toStandardJsonSchema },
  { name: 'ArkType', words: arkType },
  { name: 'Yup', words: yupWords },
];

/** The schema that `build` makes of a library's words, or `undefined` if it needs one that the library lacks. */
export function schemaIn({ words, root = (schema) => schema }, build) {
  const lacking = Symbol('lacking');
  const watched = new Proxy(words, {
    get(_, word) {
      if (!words[word]) throw lacking;
      return words[word];
    },
  });
  try {
    return root(build(watched));
  } catch (error) {
    if (error === lacking) return undefined;
    throw error;
  }
}

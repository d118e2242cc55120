import { defineType } from 'bindwell';

/** A lookup as the manual teaches it. */
export const byId = <T extends { id?: unknown }>(
  name: string,
  find: (id: string) => PromiseLike<T | null | undefined>,
) =>
  defineType({
    name,
    async: true,
    convert: async (id: string) => (await find(id)) ?? undefined,
    print: (entity: T) => String(entity.id),
  });

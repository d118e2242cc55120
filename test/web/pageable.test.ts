import { BindingResultOf, Field, ModelAttribute, Pageable } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';

class Filter {
  @Field(String) city;
}

const paging = Pageable({ sort: ['name', 'city'], size: 20, maxSize: 100 });
const first = { page: 0, size: 20, offset: 0, sort: [] };
const by = (property, direction = 'asc') => ({ property, direction });

describe.each(hosts)('$name', (host) => {
  test.each([
    ['', {}],
    ['page=&size=&sort=', {}],
    ['page=1&size=10&sort=name,desc', { page: 1, size: 10, offset: 10, sort: [by('name', 'desc')] }],
    ['page=2&size=101', { page: 2, size: 100, offset: 200 }],
    ['size=99999999999', { size: 100 }],
    ['sort=city&sort=name,DESC&sort=city,desc', { sort: [by('city'), by('name', 'desc')] }],
    ['sort=name%2Cdesc', { sort: [by('name', 'desc')] }],
    ['sort=name,city,desc', { sort: [by('name', 'desc'), by('city', 'desc')] }],
    ['offset=5&other=1', {}],
  ])('?%s', async (query, wanted) => {
    expect((await (await host.route({ paging }))(`/?${query}`)).body.paging).toEqual({ ...first, ...wanted });
  });

  test.each([
    'page=-1',
    'page=x',
    'page=9007199254740991',
    'size=0',
    'size=1.5',
    'sort=password',
    'sort=name,up',
    'sort=desc',
    'sort=constructor',
    'sort[a]=name',
  ])('?%s is a 400 that names the parameter', async (query) => {
    const { body } = await (await host.route({ paging }))(`/?${query}`);
    expect(body).toMatchObject({
      status: 400,
      errors: [{ in: 'query', field: expect.stringMatching(`^${query.slice(0, 4)}`) }],
    });
  });

  test('with no options, nothing can be sorted by', async () => {
    const send = await host.route({ paging: Pageable() });
    expect([(await send('/?size=5000')).body.paging.size, (await send('/?sort=name')).body.errors[0].message]).toEqual([
      2000,
      expect.not.stringContaining('{'),
    ]);
  });

  test('a model beside it leaves its parameters alone', async () => {
    const send = await host.route({ filter: ModelAttribute(Filter), paging }, { options: { unknownFields: 'reject' } });
    expect((await send('/?city=Oslo&page=1&sort=name')).body).toMatchObject({
      filter: { city: 'Oslo' },
      paging: { page: 1 },
    });
  });

  test("the route's initBinder does not restrict it", async () => {
    const initBinder = (binder) => binder.setAllowedFields('city');
    const send = await host.route({ filter: ModelAttribute(Filter), paging }, { options: { initBinder } });
    expect((await send('/?page=1')).body.paging.page).toBe(1);
  });

  test('with a BindingResultOf, a property that was refused is left out', async () => {
    const handler = (args) => [args.paging.sort, args.result.allErrors.length];
    const send = await host.route({ paging, result: BindingResultOf('paging') }, { handler });
    expect((await send('/?page=-1&size=0&sort=password')).body).toEqual([[], 3]);
  });
});

test.each([{ size: 0 }, { size: 50, maxSize: 10 }, { sort: 'name' }, { sort: ['a,b'] }, { max: 1 }])(
  '%j is refused',
  (options) => {
    expect(() => Pageable(options)).toThrow(/Pageable/);
  },
);

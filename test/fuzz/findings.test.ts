// What the fuzzer has found, outside the reading of bodies.
import { Expose, Transform } from 'class-transformer';
import {
  BindingResultOf,
  Field,
  Int,
  Keys,
  LocalDate,
  MapOf,
  ModelAttribute,
  Size,
  Valid,
  defineModel,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { multipart, part } from '../bodies/requests.js';
import { hosts } from '../support/hosts.js';

describe.each(hosts)('$name', (host) => {
  test('a transform that hands on an upload does not get it into a text field', async () => {
    const Note = defineModel(class {}, { text: Field(String) });
    Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))(Note.prototype, 'text');
    const send = await host.route({ note: ModelAttribute(Note) });
    expect((await send('/', multipart(part('name="text"; filename="a"', 'hi')))).errors).toEqual(['text typeMismatch']);
  });

  test("a transform's default has the field's type, whether or not the field may be set", async () => {
    const Search = defineModel(class {}, { size: Field(Int) });
    for (const decorate of [Expose(), Transform(({ value }) => value ?? '20')]) decorate(Search.prototype, 'size');
    const initBinder = (binder, { query }) => query.size && binder.setDisallowedFields('size');
    const send = await host.route({ search: ModelAttribute(Search) }, { options: { initBinder } });
    for (const path of ['/', '/?size=5']) expect((await send(path)).body).toEqual({ search: { size: 20 } });
  });

  test("a map's value is shown again when its key breaks a rule", async () => {
    class Plan {
      @Field(MapOf(LocalDate, Keys(Size({ max: 2 }))), { format: 'dd.MM.yyyy' }) days;
    }
    const send = await host.route(
      { plan: ModelAttribute(Plan, Valid()), result: BindingResultOf('plan') },
      { handler: ({ result }) => result.fieldErrors.map(({ field }) => [field, result.getFieldValue(field)]) },
    );
    expect((await send('/?days[start]=31.01.2030')).body).toEqual([['days[start]', '31.01.2030']]);
  });
});

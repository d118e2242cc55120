import {
  BindingResultOf,
  Decimal,
  Duration,
  Field,
  LocalDate,
  LocalTime,
  Max,
  ModelAttribute,
  RequestParam,
  Valid,
  defineType,
} from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { formData, model } from '../support/outcomes.js';

const shown = (...fields) => ({ handler: ({ result }) => fields.map((field) => result.getFieldValue(field)) });

describe.each(hosts)('on $name', (host) => {
  test('a form is shown again in its own spelling, and in the time zone of its route', async () => {
    const Offer = model({
      price: [Field(Decimal, { locale: 'de' }), Max(1)],
      ends: Field(Date, { format: 'dd.MM.yyyy HH:mm' }),
    });
    const send = await host.route(
      { offer: ModelAttribute(Offer, Valid()), result: BindingResultOf('offer') },
      { options: { timeZone: 'Europe/Berlin' }, ...shown('price', 'ends') },
    );
    expect((await send('/', { form: 'price=1,250&ends=31.01.2030+00:30' })).body).toEqual([
      '1,250',
      '31.01.2030 00:30',
    ]);
  });

  test('the Date that FormData turns into text binds', async () => {
    const send = await host.route({ form: ModelAttribute(model({ at: Field(Date) })) });
    const at = new Date('2030-01-31T13:05:09Z');
    expect((await send('/', { multipart: formData(['at', at]) })).body).toEqual({ form: { at: at.toISOString() } });
  });

  test('a number binds as Intl writes it', async () => {
    const send = await host.route({ n: RequestParam(Number, { locale: 'ar-EG' }) });
    const text = new Intl.NumberFormat('ar-EG').format(-1_234_567.5);
    expect((await send(`/?n=${encodeURIComponent(text)}`)).body).toEqual({ n: -1_234_567.5 });
  });

  test('times, weeks, durations and epochs bind from a query', async () => {
    const send = await host.route({
      time: RequestParam(LocalTime),
      week: RequestParam(LocalDate, { format: "YYYY-'W'ww" }),
      wait: RequestParam(Duration, { default: 5000 }),
      since: RequestParam(Date, { epoch: 'seconds' }),
    });
    expect((await send('/?time=14:05&week=2030-W05&since=-1.5')).body).toEqual({
      time: '14:05:00',
      week: '2030-01-28',
      wait: 5000,
      since: '1969-12-31T23:59:58.500Z',
    });
  });

  test('an entity that was looked up is shown again by its id', async () => {
    const Shelf = defineType({
      name: 'Shelf',
      async: true,
      convert: async (id) => (id === '7' ? { id: 7, label: 'Poetry' } : undefined),
      print: (shelf) => String(shelf.id),
    });
    const send = await host.route(
      { book: ModelAttribute(model({ from: Field(Shelf), to: Field(Shelf) })), result: BindingResultOf('book') },
      shown('from', 'to'),
    );
    expect((await send('/', { form: 'from=7&to=8' })).body).toEqual(['7', '8']);
  });
});

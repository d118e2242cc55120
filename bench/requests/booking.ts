import { type } from 'arktype';
import { Check, Email, EnumOf, Field, NotNull, OneOf, Past, Pattern, Same, UUID, Url, Valid } from 'bindwell';
import * as z from 'zod';
import { arkCheck } from '../contenders/arktype.js';
import { binderCheck } from '../contenders/bindwell.js';
import { compiledCheck } from '../contenders/zod.js';
import { rotating } from '../workloads.js';
import { callRow } from './row.js';

const ROOMS = ['single', 'double', 'suite'] as const;
const [LAST_FOUR, IBAN] = [/^\d{4}$/, /^[A-Z]{2}\d{20}$/];

class Card {
  @Field(String) kind!: string;
  @NotNull() @Pattern(LAST_FOUR) lastFour!: string;
}

class Transfer {
  @Field(String) kind!: string;
  @NotNull() @Pattern(IBAN) iban!: string;
}

const arrivesLater = ({ bookedAt, arrival }: { bookedAt: Date; arrival: Date }): boolean => !(arrival <= bookedAt);

@Check<Booking>(arrivesLater, { path: 'arrival' })
@Same({ field: 'repeatedEmail', comparingField: 'email' })
class Booking {
  @NotNull() @UUID() id!: string;
  @Field(Date) @NotNull() @Past() bookedAt!: Date;
  @Field(Date) @NotNull() arrival!: Date;
  @Field(EnumOf(ROOMS)) @NotNull() room!: (typeof ROOMS)[number];
  @NotNull() @Url() callback!: string;
  @NotNull() @Email() email!: string;
  @Field(String) @NotNull() repeatedEmail!: string;
  @Field(OneOf('kind', { card: Card, transfer: Transfer })) @NotNull() @Valid() payment!: Card | Transfer;
}

const zodBooking = z
  .object({
    id: z.uuid(),
    bookedAt: z.coerce.date().refine((date) => date.getTime() < Date.now()),
    arrival: z.coerce.date(),
    room: z.enum(ROOMS),
    callback: z.url(),
    email: z.email(),
    repeatedEmail: z.string(),
    payment: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('card'), lastFour: z.string().regex(LAST_FOUR) }),
      z.object({ kind: z.literal('transfer'), iban: z.string().regex(IBAN) }),
    ]),
  })
  .refine(arrivesLater, { path: ['arrival'] })
  .refine(({ email, repeatedEmail }) => email === repeatedEmail, { path: ['repeatedEmail'] });

const arkBooking = type({
  id: 'string.uuid',
  bookedAt: type('string.date.parse').narrow((date) => date.getTime() < Date.now()),
  arrival: 'string.date.parse',
  room: type.enumerated(...ROOMS),
  callback: 'string.url',
  email: 'string.email',
  repeatedEmail: 'string',
  payment: type({ kind: "'card'", lastFour: LAST_FOUR }).or({ kind: "'transfer'", iban: IBAN }),
}).narrow(
  (value, context) =>
    (arrivesLater(value) || context.reject({ expected: 'later', path: ['arrival'] })) &&
    (value.email === value.repeatedEmail || context.reject({ expected: 'the same', path: ['repeatedEmail'] })),
);

const booking = (n: number): object => ({
  id: `3f2b8c1e-7a4d-4e9b-8c55-${String(n).padStart(12, '0')}`,
  bookedAt: new Date(Date.UTC(2020, 0, 1 + n, 9, n)),
  arrival: new Date(Date.UTC(2030, 5, 1 + n, 15)),
  room: ROOMS[n % 3],
  callback: `https://shop${n}.example.com/bookings/${n}?paid=1`,
  email: `guest${n}@example.com`,
  repeatedEmail: `guest${n}@example.com`,
  payment:
    n % 2 ? { kind: 'card', lastFour: String(1000 + n) } : { kind: 'transfer', iban: `DE893704004405320130${10 + n}` },
});

const inputs = rotating(booking);
const changes = [
  { id: 'x', room: 'attic', callback: 'nowhere', payment: { kind: 'card', lastFour: '1' } },
  { bookedAt: '2998-01-01T00:00:00Z', arrival: '2999-01-01T00:00:00Z' },
  { arrival: '2001-01-01T00:00:00Z' },
  { arrival: 'soon' },
  { repeatedEmail: 'other@example.com' },
];

export const bookingRow = callRow({
  id: 'booking',
  title: 'a parsed booking: UUID, two dates, enum, URL, `OneOf`, `Past`, `Check`, `Same`',
  inputs,
  invalid: changes.map((change) => ({ ...inputs[0], ...change })),
  padded: [{ ...inputs[0], paid: true }],
  ours: { bindwell: binderCheck(Booking) },
  peers: { 'compiled Zod': compiledCheck(zodBooking), ArkType: arkCheck(arkBooking) },
});

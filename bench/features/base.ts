import * as b from 'bindwell';

/** What every feature is measured on: five fields with a rule each. */
export const members = () =>
  ({
    name: [b.Field(String), b.NotBlank()],
    city: [b.Field(String), b.Length({ max: 80 })],
    age: [b.Field(b.Int), b.Min(18)],
    score: [b.Field(Number), b.PositiveOrZero()],
    active: [b.Field(Boolean), b.NotNull()],
  }) as const;

type Members = Parameters<typeof b.defineModel<b.Class<Person>>>[1];
type OnClass = Parameters<typeof b.defineModel>[2];

export interface Person {
  [field: string]: unknown;
}

/** A new class with the five fields, and `more` over them. */
export const personWith = (more: object = {}, ...onClass: OnClass[]): b.Class<Person> =>
  b.defineModel(
    class {
      [field: string]: unknown;
    },
    { ...members(), ...more } as Members,
    ...onClass,
  );

export const person = (n: number): Person => ({
  name: `Person ${n}`,
  city: 'Oslo',
  age: 18 + n,
  score: n / 2,
  active: true,
});

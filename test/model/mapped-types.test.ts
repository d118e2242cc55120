import { describe, expect, test } from 'vitest';
import * as b from 'bindwell';
import { warnings } from '../support/outcomes.js';

const problems = (result) => result.allErrors.map(({ field, code }) => `${field} ${code}`);
const bind = (type, values, marker = b.Valid()) => b.createBinder(type, marker)(values);
const Admin = b.group('Admin');

class Address extends b.Model({ city: [String, b.NotBlank()], zip: String }) {}

@b.RequiredByDefault()
class Named {
  @b.Field(String, { name: 'user_name', trim: true }) @b.NotBlank() name;
}

@b.Check((user) => user.name.length < user.age, { code: 'Older' })
class User extends Named {
  @b.Length({ max: 5 }) name;
  @b.Field(b.Int) @b.Min(18, { groups: [Admin] }) age = 10;
  @b.Field(b.ListOf(String)) tags = [];
  @b.Field(Address) @b.When((user) => user.tags.includes('ships'), b.NotNull(), b.Valid()) @b.Optional() address;
}

describe('PickType and OmitType', () => {
  const kinds = [
    ['PickType', b.PickType(User, ['name', 'age'])],
    ['OmitType', b.OmitType(User, ['tags', 'address'])],
  ];

  test.each(kinds)('%s keeps types, options and defaults, and binds no other field', (_, type) => {
    expect({ ...bind(type, { user_name: ' al ', tags: ['a'] }).throwIfErrors() }).toStrictEqual({
      name: 'al',
      age: 10,
    });
  });

  test.each(kinds)('%s keeps inherited rules, and groups', (_, type) => {
    expect(problems(bind(type, { user_name: ' '.repeat(2) }))).toEqual(['user_name NotBlank']);
    expect(problems(bind(type, { user_name: 'Grace Hopper' }))).toEqual(['user_name Length']);
    expect(problems(bind(type, {}, b.Validated(Admin)))).toEqual(['user_name NotNull', 'age Min']);
  });

  test('a class-level rule is kept only if all the fields are', () => {
    const types = [
      b.OmitType(User, []),
      b.PickType(User, ['name', 'age', 'tags', 'address']),
      b.OmitType(User, ['address']),
    ];
    expect(types.map((type) => bind(type, { user_name: 'al', age: 1 }).hasErrors())).toEqual([true, true, false]);
  });

  test('each instance has defaults of its own', () => {
    const Tags = b.PickType(User, ['tags']);
    expect(new Tags().tags).not.toBe(new Tags().tags);
  });

  test('a subclass adds fields, which are required by default too', () => {
    class Login extends b.PickType(User, ['name']) {
      @b.Field(String) password;
    }
    expect(problems(bind(Login, { user_name: 'al' }))).toEqual(['password NotNull']);
  });

  test('a condition that needs an omitted field does not hold', () => {
    expect(problems(bind(b.PickType(User, ['address']), {}))).toEqual([]);
  });

  test('accessors, methods and private state come along', () => {
    class Account {
      #code = 'A';
      @b.Field(String) secret = 'kept';
      @b.Field(b.Int) @b.Min(1) accessor count = 1;
      @b.Length({ max: 2 }) get label() {
        return `${this.#code}${this.count}`;
      }
      shout() {
        return `${this.label}!`;
      }
    }
    class Public extends b.OmitType(Account, ['secret']) {}
    const account = bind(Public, { count: 2, secret: 'x' }).throwIfErrors();
    expect([account.shout(), 'secret' in account, account instanceof Public]).toEqual(['A2!', false, true]);
    expect(problems(bind(Public, { count: 10 }))).toEqual(['label Length']);
  });

  test('the source may name a class that is made from it', () => {
    class Post extends b.Model({ title: String, draft: [() => Draft, b.Optional()] }) {}
    class Draft extends b.OmitType(Post, ['draft']) {}
    expect(problems(bind(Post, { title: 'a', draft: {} }))).toEqual(['draft.title NotNull']);
  });

  test('a redefined Default is kept', () => {
    @b.GroupSequence([b.Default, Admin])
    class Ordered extends User {}
    expect(problems(bind(b.PickType(Ordered, ['age']), {}))).toEqual(['age Min']);
  });

  test.each([
    [() => b.PickType(undefined, []), 'import each other'],
    [() => b.OmitType(User, 'name'), "OmitType(User, ['email'])"],
  ])('a mistake names its fix (%#)', (declare, message) => {
    expect(declare).toThrow(message);
  });
});

describe('class-level rules, where a field is left out', () => {
  const fields = { id: b.Int, password: String, again: String };
  const Matching = b.Model(fields, b.Same({ field: 'again', comparingField: 'password' }));
  const Checked = b.Model(
    fields,
    b.Check(({ password }) => password !== 'secret', { code: 'Guessable' }),
  );
  const codes = (type) => bind(type, { password: 'secret', again: 'other' }).allErrors.map(({ code }) => code);

  test('Same stays if its fields do, with no warning', () => {
    const said = warnings();
    const types = [
      b.OmitType(Matching, ['id']),
      b.PartialType(b.PickType(Matching, ['password', 'again'])),
      b.OmitType(Matching, ['id'], { classRules: 'drop' }),
    ];
    expect([types.map(codes), said]).toEqual([[['Same'], ['Same'], ['Same']], []]);
  });

  test.each([
    ['Same without one of its fields', () => b.PickType(Matching, ['password']), 'Same'],
    ['a Check', () => b.OmitType(Checked, ['id']), 'Guessable'],
    ["a parent's Check", () => b.OmitType(class extends Checked {}, ['id']), 'Guessable'],
    ['a Check, one mapping further down', () => b.PartialType(b.OmitType(Checked, ['id'])), 'Guessable'],
  ])('%s is dropped with a warning', (_, make, rule) => {
    const said = warnings();
    expect(codes(make())).toEqual([]);
    expect(said).toEqual([expect.stringMatching(`does not check ${rule}.*classRules`)]);
  });

  test('classRules says what is meant, in code and in a definition', () => {
    const said = warnings();
    const Guessable = b.defineConstraint({ name: 'Guessable', validate: ({ password }) => password !== 'secret' });
    const All = { fields: { id: { type: 'int' }, password: { type: 'string' } }, constraints: [{ name: 'Guessable' }] };
    const stored = (classRules) =>
      b.defineSchemas(
        { models: { All, Some: { extends: { omit: 'All', fields: ['id'], classRules } } } },
        { constraints: [Guessable] },
      ).models.Some;
    for (const make of [(classRules) => b.OmitType(Checked, ['id'], { classRules }), stored]) {
      expect([codes(make('keep')), codes(make('drop'))]).toEqual([['Guessable'], []]);
      expect(() => make('maybe')).toThrow("classRules must be 'keep' or 'drop'");
    }
    expect(said).toEqual([]);
  });
});

describe('PartialType', () => {
  class Patch extends b.PartialType(User) {}

  test('an instance has only what was sent', () => {
    expect({ ...bind(Patch, { age: 3 }).throwIfErrors() }).toStrictEqual({ age: 3 });
  });

  test.each([
    [{ user_name: '', age: 1 }, ['user_name NotBlank']],
    [{ age: null }, ['age NotNull']],
    [{ tags: [null] }, ['tags[0] NotNull']],
    [{ tags: ['ships'] }, []],
    [{ address: { city: 'Oslo' } }, ['address.zip NotNull']],
    [{ tags: ['ships'], address: { city: '', zip: '1' } }, ['address.city NotBlank']],
    [{ user_name: 'al', age: 1 }, ['undefined Older']],
  ])('%j has the errors %j', (sent, expected) => {
    expect(problems(bind(Patch, sent))).toEqual(expected);
  });

  test('a blank in a form is checked as it was', () => {
    expect(problems(bind(b.PartialType(Named), new URLSearchParams('user_name=')))).toEqual(['user_name NotBlank']);
  });

  test("a lenient class's rules see null, but not absence", () => {
    const Seen = b.defineConstraint({ name: 'Seen', checksNull: true, validate: (value) => typeof value === 'string' });
    class Note {
      @b.NotBlank({ groups: [Admin] }) title;
      @b.Field(String) @Seen({ groups: [Admin] }) text;
      @b.Field(String) color;
    }
    const check = (sent) => problems(bind(b.PartialType(Note), sent, b.Validated(Admin)));
    expect(check({})).toEqual([]);
    expect(check({ title: null, text: null, color: null })).toEqual(['title NotBlank', 'text Seen']);
  });

  test('a subclass can ask for a field again', () => {
    class Renaming extends Patch {
      @b.NotNull() name;
      @b.Field(b.Int) age;
    }
    expect(problems(bind(Renaming, {}))).toEqual(['user_name NotNull', 'age NotNull']);
  });

  test('a TypeError that no absent field caused is thrown, and so is any rejection', async () => {
    const partialWith = (check) => b.PartialType(b.Model({ a: String, other: String }, check));
    expect(() => bind(partialWith(b.Check(({ a }) => a.missing())), { a: 'x' })).toThrow(TypeError);
    const Remote = b.defineConstraint({
      name: 'Remote',
      async: true,
      validate: () => Promise.reject(new TypeError('fetch failed')),
    });
    const { validate } = b.standardSchema(partialWith(Remote()))['~standard'];
    await expect(validate({})).rejects.toThrow('fetch failed');
  });

  test("a rule's own failure is still thrown", () => {
    const fail = () => {
      throw new RangeError('broken');
    };
    expect(() => bind(b.PartialType(b.Model({ a: String }, b.Check(fail))), {})).toThrow('broken');
  });
});

describe('IntersectionType', () => {
  class Paging {
    @b.Field(b.Int) @b.Min(1) page = 1;
    @b.Field(b.Int) size;
  }

  test.each([
    [Address, Paging],
    [Paging, Address],
  ])('each field stays as strict as it was (%#)', (first, second) => {
    const type = b.IntersectionType(first, second);
    expect(problems(bind(type, { city: 'Oslo', page: 0 })).toSorted()).toEqual(['page Min', 'zip NotNull']);
    expect(new type().page).toBe(1);
  });

  test('a shared field has the rules of both, and is required if either says so', () => {
    const [Strict, Loose] = [b.Model({ n: [b.Int, b.Min(1)] }), b.Model({ n: [b.Int, b.Optional(), b.Max(5)] })];
    for (const type of [b.IntersectionType(Strict, Loose), b.IntersectionType(Loose, Strict)]) {
      expect([{}, { n: 0 }, { n: 6 }].flatMap((sent) => problems(bind(type, sent)))).toEqual([
        'n NotNull',
        'n Min',
        'n Max',
      ]);
    }
  });

  class Flat extends Address {}
  const joined = (first, second) => b.IntersectionType(b.Model({ x: first }), b.Model({ x: second }));

  test.each([
    [b.EnumOf(['user', 'admin']), b.EnumOf(['user']), 'user'],
    [String, b.EnumOf(['user']), 'user'],
    [b.Json, b.Int, 1],
    [b.ListOf(b.Int, b.Nullable()), b.ListOf(b.Int), [1]],
    [Address, Flat, { city: 'Oslo', zip: '1' }],
  ])('a shared field may get narrower, but not wider (%#)', (wide, narrow, x) => {
    expect(bind(joined([wide, b.Valid()], narrow), { x }).throwIfErrors().x).toEqual(x);
    expect(() => bind(joined(narrow, wide), { x })).toThrow('the narrower one last');
  });

  test('types that clash are refused, until the field is left out or restated', () => {
    const clashing = b.IntersectionType(b.Model({ x: b.Int, y: b.Int }), b.Model({ x: String }));
    class Settled extends clashing {
      @b.Field(b.Int) x;
    }
    expect(() => bind(b.PartialType(clashing), {})).toThrow(b.DeclarationError);
    expect(problems(bind(b.OmitType(clashing, ['x']), { y: 1 }))).toEqual([]);
    expect(bind(Settled, { x: '1' }).target.x).toBe(1);
  });

  describe('code that needs its own object', () => {
    class Offset {
      @b.Field(b.Int) page = 1;
      offset = () => (this.page - 1) * 20;
    }
    class Limit {
      #most = 20;
      @b.Field(b.Int) size = 1;
      limit() {
        return Math.min(this.size, this.#most);
      }
    }
    class Query {
      @b.Field(String) q = '';
      words() {
        return this.q.split(' ');
      }
    }

    test('works after a class with plain methods', () => {
      const paged = bind(b.IntersectionType(Query, Offset), { q: 'a b', page: 3 }).target;
      const limited = bind(b.IntersectionType(Query, Limit), { size: 50 }).target;
      expect([paged.words(), paged.offset(), limited.limit()]).toEqual([['a', 'b'], 40, 20]);
    });

    test('may come from a common ancestor', () => {
      const both = b.IntersectionType(class extends Offset {}, class extends Offset {});
      expect(bind(both, { page: 3 }).target.offset()).toBe(40);
    });

    test('is refused in two classes, also further down', () => {
      const both = b.IntersectionType(Limit, Offset);
      for (const type of [both, b.PickType(both, ['page'])])
        expect(() => b.createBinder(type, b.Valid())).toThrow('cannot join Limit and Offset');
    });
  });

  test('the mapped types compose', () => {
    class Move extends b.IntersectionType(b.PickType(User, ['name']), b.PartialType(b.OmitType(Address, ['zip']))) {}
    expect(problems(bind(Move, { zip: '1' }))).toEqual(['user_name NotNull']);
    expect(problems(bind(b.PartialType(Move), { city: '' }))).toEqual(['city NotBlank']);
  });
});

import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as b from 'bindwell';

const problems = (result) => result.allErrors.map(({ field, code }) => `${field} ${code}`);
const bind = (type, values, ...rest) => b.createBinder(type, b.Valid(), ...rest)(values);
const form = (text) => new URLSearchParams(text);
const validator = b.createValidator();
const violations = (bean, options) => validator.validate(bean, options).map(({ path, code }) => `${path} ${code}`);
const Create = b.group('Create');
const Later = b.group('Later');

@b.RequiredByDefault()
class Address {
  @b.Length({ min: 2 }) city;
}

@b.RequiredByDefault()
class User {
  @b.Email() email;
  @b.Field(b.ListOf(String)) tags = [];
  @b.Field(b.Int) @b.Optional() age;
  @b.Field(String) @b.Optional() @b.Nullable() nick;
  @b.Field(Address) @b.When((user) => user.tags.includes('ships'), b.NotNull(), b.Valid()) @b.Optional() address;
}
const email = 'ada@example.com';

describe('RequiredByDefault', () => {
  test.each([
    [{ email }, []],
    [{}, ['email NotNull']],
    [{ email: null }, ['email NotNull']],
    [{ email, tags: ['a', null] }, ['tags[1] NotNull']],
    [{ email, tags: null }, ['tags NotNull']],
    [{ email, age: null }, ['age NotNull']],
    [{ email, nick: null }, []],
    [{ email, tags: ['a', {}] }, ['tags[1] typeMismatch']],
  ])('%j has the errors %j', (sent, expected) => {
    expect(problems(bind(User, sent))).toEqual(expected);
  });

  test.each([
    ['a group', [Create]],
    ['two groups', [Create, b.Default]],
    ['a sequence', [b.groupSequence('Steps', [Create, b.Default])]],
    ['two sequences', [b.groupSequence('One', [Create, Later]), b.groupSequence('Two', [Later, b.Default])]],
  ])('an absent field is one error under %s', (_, groups) => {
    expect(problems(b.createBinder(User, b.Validated(...groups))({}))).toEqual(['email NotNull']);
    expect(violations(new User(), { groups })).toEqual(['email NotNull']);
  });

  test('an absent field is one error where Default is redefined', () => {
    @b.GroupSequence([Create, b.Default])
    class Ordered extends User {}
    expect(problems(bind(Ordered, {}))).toEqual(['email NotNull']);
  });

  test("a field's own rules do not report absence again", () => {
    const type = b.Model({ name: [String, b.NotNull(), b.NotBlank(), b.NotEmpty({ groups: [Create] })] });
    expect(problems(b.createBinder(type, b.Validated(b.Default, Create))({}))).toEqual(['name NotNull']);
    expect(problems(bind(type, { name: ' ' }))).toEqual(['name NotBlank']);
  });

  test("a field's own NotNull words the error", () => {
    const type = b.Model({ name: [String, b.NotNull({ message: 'Who are you?' })] });
    expect(bind(type, {}).allErrors.map(({ message }) => message)).toEqual(['Who are you?']);
  });

  test('it holds for the fields of a subclass', () => {
    class Admin extends User {
      @b.Field(b.Int) level;
    }
    expect(problems(bind(Admin, { email }))).toEqual(['level NotNull']);
  });

  test('it holds for inherited fields, and leaves the parent as it was', () => {
    class Parent {
      @b.Field(b.Int) id;
    }
    @b.RequiredByDefault()
    class Child extends Parent {}
    expect([Child, Parent].map((type) => problems(bind(type, {})))).toEqual([['id NotNull'], []]);
  });

  test('a subclass that restates a field makes it required again', () => {
    class Adult extends User {
      @b.Field(b.Int) age;
    }
    expect(problems(bind(Adult, { email }))).toEqual(['age NotNull']);
  });

  test('null is refused in every kind of container, at any depth', () => {
    const type = b.Model({ set: b.SetOf(b.Int), map: b.MapOf(b.ListOf(b.Int)), record: b.RecordOf(String) });
    const sent = { set: [null], map: { a: [1, null], b: null }, record: { c: null } };
    expect(problems(bind(type, sent))).toEqual([
      'set[] NotNull',
      'map[a][1] NotNull',
      'map[b] NotNull',
      'record[c] NotNull',
    ]);
  });

  test('an argument that is a list of such a class has no null in it', () => {
    expect(problems(bind(b.ListOf(User), [{ email }, null]))).toEqual(['[1] NotNull']);
    expect(problems(bind(b.ListOf(User, b.Nullable()), [null]))).toEqual([]);
  });

  test('a getter may give nothing', () => {
    class Named extends User {
      @b.Length({ max: 3 }) get initials() {
        return undefined;
      }
    }
    expect(problems(bind(Named, { email }))).toEqual([]);
  });

  test('a partial binder skips what is absent, and still refuses null', () => {
    expect(problems(bind(Address, {}, { partial: true }))).toEqual([]);
    expect(problems(bind(Address, { city: null }, { partial: true }))).toEqual(['city NotNull']);
  });

  test('a blank cannot clear a required field of a stored object', () => {
    const Stock = b.Model({ count: b.Int });
    const binder = new b.DataBinder(Object.assign(new Stock(), { count: 3 }));
    binder.bind(form('count='));
    binder.validate();
    expect(problems(binder.bindingResult)).toEqual(['count NotNull']);
  });

  test('a box that is not ticked is false by its marker or its default', () => {
    const Options = b.Model({ marked: Boolean, preset: b.Field(Boolean, { default: false }) });
    expect(bind(Options, form('_marked=on')).throwIfErrors()).toEqual({ marked: false, preset: false });
  });
});

describe('a nested RequiredByDefault class with no Valid', () => {
  const quietly = () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    return warn;
  };

  test('is held to its types, and to nothing else', () => {
    quietly();
    const type = b.Model({ home: Address, others: b.MapOf(b.ListOf(Address)) });
    const sent = { home: {}, others: { a: [{ city: 'x' }, {}] } };
    expect(problems(bind(type, sent))).toEqual(['home.city NotNull', 'others[a][1].city NotNull']);
  });

  test('is reached through a lenient class', () => {
    quietly();
    class Between {
      @b.NotBlank() name;
      @b.Field(Address) @b.Validated(b.Default) address;
    }
    const type = b.Model({ between: b.ListOf(Between) });
    const sent = { between: [{ address: {} }, { address: { city: 'x' } }] };
    expect(problems(bind(type, sent))).toEqual(['between[0].address.city NotNull']);
  });

  test('is reached as a choice of OneOf', () => {
    const type = b.Model({ pay: b.OneOf('kind', { card: b.Model({ number: String }) }) });
    expect(problems(bind(type, { pay: { kind: 'card' } }))).toEqual(['pay.number NotNull']);
  });

  test('is left alone by a lenient field that is NotValidated', () => {
    class Draft {
      @b.Field(Address) @b.NotValidated() address;
    }
    expect(problems(bind(Draft, { address: {} }))).toEqual([]);
  });

  test('gets no warning if it has no other rules', () => {
    const warn = quietly();
    b.createBinder(b.Model({ point: b.Model({ x: Number }) }), b.Valid());
    expect(warn).not.toHaveBeenCalled();
  });

  test('gets a warning as an argument, where nothing is checked', () => {
    const warn = quietly();
    b.createBinder(b.Model({ x: Number }));
    expect(warn.mock.calls[0][0]).toContain('Add Valid()');
  });
});

describe('Optional and Nullable', () => {
  test('Optional refuses null in a lenient class too', () => {
    class Filter {
      @b.Field(b.Int) @b.Optional() size;
    }
    expect([{}, { size: null }].map((sent) => problems(bind(Filter, sent)))).toEqual([[], ['size NotNull']]);
  });

  test('Nullable alone wants the key', () => {
    const type = b.Model({ end: [b.LocalDate, b.Nullable()] });
    expect([{}, { end: null }].map((sent) => problems(bind(type, sent)))).toEqual([['end NotNull'], []]);
  });

  test('an empty box gives Nullable text null, in a new object and in a stored one', () => {
    const type = b.Model({
      email: [String, b.Email({ strict: true }), b.Nullable()],
      note: [b.Field(String, { default: 'none' }), b.Optional(), b.Nullable()],
    });
    const binder = new b.DataBinder(Object.assign(new type(), { email: 'ada@example.com' }));
    binder.bind(form('email=&note='));
    for (const result of [bind(type, form('email=&note=')), binder.validate()])
      expect({ ...result.throwIfErrors() }).toEqual({ email: null, note: null });
    expect(bind(type, { email: null, note: '' }).target.note).toBe('');
  });

  test('a null default without Nullable gets a warning', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    @b.RequiredByDefault()
    class Book {
      @b.Field(b.Int) pages = null;
      @b.Field(b.Int) @b.Nullable() year = null;
    }
    b.createBinder(Book, b.Valid());
    expect(warn.mock.calls.map(([message]) => message)).toEqual([expect.stringMatching(/^Book.pages .* Add Nullable/)]);
  });

  test('a blank gives a Nullable field null', () => {
    expect(bind(b.Model({ end: [b.LocalDate, b.Nullable()] }), form('end=')).throwIfErrors().end).toBeNull();
  });

  test('Nullable lets an element be null', () => {
    const type = b.Model({ marks: b.ListOf(b.Int, b.Nullable(), b.Min(1)) });
    expect(problems(bind(type, { marks: [null, 0] }))).toEqual(['marks[1] Min']);
  });

  test('they overrule a plain NotBlank', () => {
    const type = b.Model({ a: [String, b.Optional(), b.NotBlank()], c: [String, b.Nullable(), b.NotBlank()] });
    expect(problems(bind(type, { c: null }))).toEqual([]);
    expect(problems(bind(type, { a: '', c: '' }))).toEqual(['a NotBlank', 'c NotBlank']);
  });

  test('a group can still ask for an Optional field', () => {
    const type = b.Model({ password: [String, b.Optional(), b.NotBlank({ groups: [Create] })] });
    expect(problems(b.createBinder(type, b.Validated(Create))({}))).toEqual(['password NotBlank']);
  });

  const Contact = b.Model({ age: [b.Int, b.Optional()], mail: [String, b.Optional(), b.Email({ strict: true })] });

  test('a blank in a form is no value, for text too', () => {
    const { list } = bind(
      b.Model({ list: [b.ListOf(Contact), b.Valid()] }),
      form('list[0].age=&list[0].mail='),
    ).throwIfErrors();
    expect({ ...list[0] }).toStrictEqual({ age: undefined, mail: undefined });
  });

  test('empty text in JSON is a value', () => {
    expect(problems(bind(Contact, { mail: '' }))).toEqual(['mail Email']);
  });

  test('a blank clears a stored value to undefined', () => {
    const stored = Object.assign(new Contact(), { age: 3, mail: email });
    new b.DataBinder(stored).bind(form('age=&mail='));
    expect({ ...stored }).toStrictEqual({ age: undefined, mail: undefined });
  });

  test('on a class, Optional is a mistake', () => {
    expect(() => bind(b.defineModel(class Odd {}, {}, b.Optional()), {})).toThrow('Odd: Optional goes on a field');
  });
});

describe('When', () => {
  test.each([
    [{ tags: ['ships'] }, ['address NotNull']],
    [{ tags: ['ships'], address: null }, ['address NotNull']],
    [{ tags: ['ships'], address: { city: 'x' } }, ['address.city Length']],
    [{ tags: ['ships'], address: {} }, ['address.city NotNull']],
    [{ address: { city: 'x' } }, []],
    [{ address: {} }, ['address.city NotNull']],
  ])('%j has the errors %j', (sent, expected) => {
    expect(problems(bind(User, { email, ...sent }))).toEqual(expected);
  });

  test('under partial, a condition that needs an absent field does not hold', () => {
    expect(problems(bind(User, { address: { city: 'x' } }, { partial: true }))).toEqual([]);
  });

  test('a condition that trips over a refused field leaves the errors as they are', () => {
    expect(problems(bind(User, { email, tags: null }))).toEqual(['tags NotNull']);
  });

  test('the same rule can stand under two conditions', () => {
    const when = (kind) => b.When((pet) => pet.kind === kind, b.NotNull());
    const type = b.Model({ kind: String, name: [String, b.Optional(), when('cat'), when('dog')] });
    expect(['cat', 'dog', 'ant'].map((kind) => bind(type, { kind }).hasErrors())).toEqual([true, true, false]);
  });

  test('Valid under two conditions applies if either holds', () => {
    const when = (kind) => b.When((order) => order.kind === kind, b.Valid());
    const type = b.Model({ kind: String, to: [Address, when('post'), when('van')] });
    const results = ['post', 'van', 'mail'].map((kind) => bind(type, { kind, to: { city: 'x' } }).hasErrors());
    expect(results).toEqual([true, true, false]);
  });

  test('nested conditions must both hold', () => {
    const type = b.Model({
      x: b.Int,
      y: [
        b.Int,
        b.When(
          ({ x }) => x > 0,
          b.When(({ x }) => x < 9, b.Min(1)),
        ),
      ],
    });
    expect([0, 5, 9].map((x) => bind(type, { x, y: 0 }).hasErrors())).toEqual([false, true, false]);
  });

  test('among the rules of elements, the condition gets the object that has the list', () => {
    const type = b.Model({
      strict: Boolean,
      marks: b.ListOf(
        b.Int,
        b.When((exam) => exam.strict, b.Min(1)),
      ),
    });
    const results = [true, false].map((strict) => problems(bind(type, { strict, marks: [0] })));
    expect(results).toEqual([['marks[0] Min'], []]);
  });

  test('on a class, it guards a class-level rule', () => {
    const same = b.Same({ field: 'again', comparingField: 'word' });
    const type = b.Model(
      { word: String, again: String },
      b.When(({ word }) => word !== 'any', same),
    );
    expect(['any', 'one'].map((word) => bind(type, { word, again: 'two' }).hasErrors())).toEqual([false, true]);
  });

  test('a rule inside it implies the type of its field', () => {
    class Note {
      @b.When(() => true, b.NotBlank()) text;
    }
    expect(problems(bind(Note, {}))).toEqual(['text NotBlank']);
  });

  test.each([
    [() => b.When(b.NotNull(), b.Valid()), 'When takes a condition'],
    [() => b.When(() => true), 'When takes a condition'],
    [() => b.When(() => true, b.Optional()), 'Put Field, Optional and Nullable beside it'],
    [() => bind(b.Model({ a: [String, b.AnyOf(b.When(() => true, b.Email()))] }), {}), 'Put When around it'],
    [
      () =>
        b.createBinder(
          String,
          b.When(() => true, b.Email()),
        ),
      'When goes on a field',
    ],
    [() => b.createBinder(String, b.Optional()), 'required: false'],
  ])('a mistake names its fix (%#)', (declare, message) => {
    expect(declare).toThrow(message);
  });
});

describe('the message for null', () => {
  const messages = (...given) => bind(...given).allErrors.map(({ message }) => message);

  test('does not call an Optional field required', () => {
    expect(messages(User, { email: null, age: null })).toEqual(['is required', 'cannot be null']);
  });

  test('is translated', () => {
    expect(messages(User, { email, age: null }, { locale: 'de' })).toEqual(['akzeptiert den Wert null nicht']);
  });

  test("is that of the field's own NotNull, if that has one", () => {
    class Own extends b.Model({
      worded: [b.Int, b.Optional(), b.NotNull({ message: 'leave it out' })],
      plain: [b.Int, b.Optional(), b.NotNull({ groups: [Create] })],
    }) {}
    expect(messages(Own, { worded: null, plain: null })).toEqual(['leave it out', 'cannot be null']);
  });
});

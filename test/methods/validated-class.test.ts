import {
  AssertTrue,
  Check,
  ConstraintViolationError,
  Max,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  NotValidated,
  Params,
  Positive,
  Same,
  Valid,
  Validated,
  createValidator,
  group,
  validated,
} from 'bindwell';
import { expect, test } from 'vitest';
import { brief, make, thrown, warnings } from '../support/outcomes.js';

const refused = (call) => brief(thrown(call).violations);
const Strict = group('Strict');

class User {
  @NotBlank() name = '';
}

@Validated()
@Params({ prefix: NotNull() })
class Service {
  #prefix;
  constructor(prefix) {
    this.#prefix = prefix;
  }

  @Params({ id: [NotNull(), Min(10), Max(20, { groups: [Strict] })], name: NotNull() })
  @NotEmpty()
  hello(id, name) {
    return name && this.#prefix + name;
  }

  @Params({ user: Valid() }) save(_user) {}
  saveNobody() {
    this.save(new User());
  }

  @Params(
    { from: [], to: [] },
    Check(({ from, to }) => from < to),
    Same({ field: 'to', comparingField: 'from', groups: [Strict] }),
  )
  between(_from, _to) {}

  @Validated(Strict) @Params({ id: [Min(10), Max(20, { groups: [Strict] })] }) strict(_id) {}
  @Params({ id: Check(async (id) => id !== 404, { async: true }) }) @Valid() async find(id) {
    return make(User, { name: id === 1 ? '' : 'a' });
  }
  @Params({ count: Positive() }) static times(count) {
    return count;
  }
}

const service = new Service('Hi ');

test('parameters, return values, self-calls, static methods and constructors are checked', () => {
  expect(service.hello(10, 'Al')).toBe('Hi Al');
  expect(refused(() => service.hello(1, null))).toEqual(['hello.id Min', 'hello.name NotNull']);
  expect(refused(() => service.hello(10, ''))).toEqual(['hello.<return value> NotEmpty']);
  expect(refused(() => service.saveNobody())).toEqual(['save.user.name NotBlank']);
  expect(refused(() => service.between(2, 1))).toEqual(['between.<cross-parameter> Check']);
  expect(refused(() => Service.times(0))).toEqual(['times.count Positive']);
  expect(refused(() => new Service(null))).toEqual(['Service.prefix NotNull']);
});

test('the class keeps its name, instanceof and the shape of its methods', () => {
  expect([Service.name, service instanceof Service, service.hello.name, service.hello.length]).toEqual([
    'Service',
    true,
    'hello',
    2,
  ]);
});

test('an async method rejects, for its parameters and for what it resolves to', async () => {
  await expect(service.find(404)).rejects.toMatchObject({ subject: 'parameters' });
  await expect(service.find(1)).rejects.toThrow('find.<return value>.name: cannot be blank');
  await expect(service.find(2)).resolves.toEqual(make(User, { name: 'a' }));
});

test('groups come from the method, else from the class', () => {
  @Validated(Strict)
  class StrictService extends Service {}
  expect(refused(() => service.strict(21))).toEqual(['strict.id Max']);
  expect(service.strict(1)).toBeUndefined();
  expect(refused(() => new StrictService('').hello(21, null))).toEqual(['hello.id Max']);
  expect(refused(() => new StrictService('').between(1, 2))).toEqual(['between.to Same']);
});

test('rules hold for an override in a subclass with no decorator', () => {
  class Loud extends Service {
    hello(_id, name) {
      return name;
    }
  }
  expect(refused(() => new Loud('').hello(1, 'a'))).toEqual(['hello.id Min']);
  expect(refused(() => new Loud('').hello(10, ''))).toEqual(['hello.<return value> NotEmpty']);
});

test('method rules that nothing checks give one warning', () => {
  const said = warnings();
  class Forgotten {
    @Params({ id: Min(1) }) find(id) {
      return id;
    }
  }
  @NotValidated()
  class Meant {
    @NotNull() find() {}
  }
  expect([new Forgotten().find(0), new Forgotten().find(0), new Meant().find(), service.hello(10, 'a')]).toEqual([
    0,
    0,
    undefined,
    'Hi a',
  ]);
  expect(said).toEqual([expect.stringMatching(/Forgotten\.find .* @Validated\(\)/)]);
});

test('the validator checks parameters and return values without a call', () => {
  expect(brief(createValidator().validateParameters(service, 'hello', [21, 'a'], { groups: [Strict] }))).toEqual([
    'hello.id Max',
  ]);
  expect(brief(createValidator().validateReturnValue(service, 'hello', ''))).toEqual(['hello.<return value> NotEmpty']);
});

test('validated wraps a plain function', async () => {
  const greet = validated(
    function greet(id) {
      return id > 10 ? 'hi' : '';
    },
    { params: { id: Min(10) }, returns: NotEmpty() },
  );
  expect(greet(11)).toBe('hi');
  expect([refused(() => greet(1)), refused(() => greet(10))]).toEqual([
    ['greet.id Min'],
    ['greet.<return value> NotEmpty'],
  ]);
  await expect(validated(async (id) => id, { params: { id: Min(1) } })(0)).rejects.toBeInstanceOf(
    ConstraintViolationError,
  );
});

test('static state, private statics and instances made inside the class are those of the class', () => {
  @Validated()
  class Counter {
    static #made = 0;
    static first = new Counter();
    @Params({ step: Min(1) }) static count(step) {
      return (Counter.#made += step);
    }
  }
  expect([Counter.first instanceof Counter, Counter.count(1), Counter.count(2)]).toEqual([true, 1, 3]);
});

test('constructor rules hold in either order of the decorators, and in a subclass', () => {
  @Params({ size: Min(5) })
  @Validated()
  class Swapped {
    constructor(readonly size) {}
  }
  @Params({ size: Min(5) })
  class Child extends Service {
    constructor(size) {
      super(String(size));
    }
  }
  expect([refused(() => new Swapped(1)), refused(() => new Child(1))]).toEqual([
    ['Swapped.size Min'],
    ['Child.size Min'],
  ]);
});

test("a subclass's own static rules hold before it has an instance", () => {
  class Child extends Service {
    @Params({ count: Min(5) }) static twice(count) {
      return count;
    }
  }
  expect(refused(() => Child.twice(1))).toEqual(['twice.count Min']);
});

test('an async method still rejects under another decorator, and a rest parameter is one array', async () => {
  const traced = (method) =>
    function (...args) {
      return method.apply(this, args);
    };
  @Validated()
  class Store {
    @traced @Params({ users: Valid() }) async saveAll(...users) {
      return users;
    }
  }
  await expect(new Store().saveAll(null, new User())).rejects.toThrow('saveAll.users[1].name');
});

test('rules that could never run as written are refused', () => {
  expect(() => {
    class Arrow {
      @Params({ id: Min(1) }) find = (id) => id;
    }
    return Arrow;
  }).toThrow(/not a method/);
  expect(() => validated((id, name) => id + name, { params: { name: NotBlank() } })).toThrow(/in order/);
});

test('Valid on a plain object, and a getter in the style of Java, give warnings', () => {
  const said = warnings();
  class Form {
    @AssertTrue() isComplete() {
      return false;
    }
  }
  validated(
    function save(user) {
      return user;
    },
    { params: { user: Valid() } },
  )({ name: '' });
  createValidator().validate(new Form());
  expect(said).toEqual([
    expect.stringContaining('save(user) has Valid, but got a plain object'),
    expect.stringContaining('"get isComplete()"'),
  ]);
});

test('an async cross-parameter rule reports where a synchronous one does', async () => {
  const crossParameter = [{ path: 'to' }, {}].map((where) => Check(async () => false, { async: true, ...where }));
  const span = validated(async (from, to) => to - from, { name: 'span', crossParameter });
  expect(brief((await span(2, 1).catch((error) => error)).violations)).toEqual([
    'span.to Check',
    'span.<cross-parameter> Check',
  ]);
});

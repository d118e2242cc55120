import { InjectionMode, asClass, asFunction, asValue, createContainer } from 'awilix';
import {
  BeanValidationPostProcessor,
  Check,
  MethodValidationPostProcessor,
  Min,
  NotEmpty,
  Params,
  Positive,
  Validated,
  createValidator,
  defineConstraint,
  defineMarker,
  initializeBean,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { warnings } from '../support/outcomes.js';

class Pool {
  @Min(1) size = 0;
  afterPropertiesSet() {
    this.size = 4;
  }
}

test('initializeBean runs the hooks around afterPropertiesSet', async () => {
  const calls = [];
  const processor = {
    postProcessBeforeInitialization: ({ size }) => void calls.push(size),
    postProcessAfterInitialization: async ({ size }) => void calls.push(size),
  };
  const pool = new Pool();
  expect(await initializeBean(pool, { postProcessors: [processor, processor] })).toBe(pool);
  expect(calls).toEqual([0, 0, 4, 4]);
});

test('a bean is validated before or after its initialisation', async () => {
  const start = (options) => initializeBean(new Pool(), { postProcessors: [new BeanValidationPostProcessor(options)] });
  await expect(start({})).rejects.toThrow('The bean Pool is not valid:\n  size: must be at least 1');
  await expect(start({ afterInitialization: true })).resolves.toEqual({ size: 4 });
});

describe('MethodValidationPostProcessor', () => {
  const Checked = defineMarker('Checked');
  const check = vi.fn((id) => id > 0);
  class Unmarked {
    #seen = [];
    @Params({ id: Check(check) }) find(id) {
      return this.#seen.push(id);
    }
  }
  @Checked
  class Marked extends Unmarked {}
  class Excluded extends Marked {}

  test('checks marked beans once, however often it is applied, with its own validator', () => {
    warnings();
    const validator = createValidator({ messages: { en: { Check: 'no' } } });
    const processor = new MethodValidationPostProcessor({ marker: Checked, exclude: [Excluded], validator });
    const twice = (bean) => processor.postProcessAfterInitialization(processor.postProcessAfterInitialization(bean));
    expect([twice(new Unmarked()).find(0), twice(new Excluded()).find(0), twice(new Marked()).find(1)]).toEqual([
      1, 1, 1,
    ]);
    expect(check).toHaveBeenCalledTimes(1);
    expect(() => twice(new Marked()).find(0)).toThrow('find.id: no');
  });
});

test('awilix builds validated beans, post-processes others, and injects into constraints', async () => {
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
  class IsFree {
    constructor(taken) {
      this.taken = taken;
    }
    isValid(name) {
      return !this.taken.includes(name);
    }
  }
  const Free = defineConstraint({ name: 'Free', validatedBy: IsFree });
  class Users {
    @NotEmpty() taken;
    constructor(taken) {
      this.taken = taken;
    }
    @Params({ name: Free() }) add(name) {
      return name;
    }
  }
  @Validated()
  class Counter {
    constructor(taken) {
      this.count = taken.length;
    }
    @Params({ more: Positive() }) plus(more) {
      return this.count + more;
    }
  }
  const validator = createValidator({ resolve: (type) => container.build(type) });
  const postProcessors = [
    new BeanValidationPostProcessor({ validator }),
    new MethodValidationPostProcessor({ validator }),
  ];
  container.register({
    taken: asValue(['root']),
    counter: asClass(Counter),
    users: asFunction(() => initializeBean(container.build(Users), { postProcessors })),
  });
  const users = await container.resolve('users');
  expect(users.add('al')).toBe('al');
  expect(() => users.add('root')).toThrow('add.name');
  expect(container.resolve('counter').plus(1)).toBe(2);
  expect(() => container.resolve('counter').plus(0)).toThrow('plus.more');
  await expect(container.register({ taken: asValue([]) }).resolve('users')).rejects.toThrow('taken: cannot be empty');
});

import {
  BindingResultOf,
  Controller,
  Int,
  Min,
  NotBlank,
  NotNull,
  Params,
  PathVariable,
  Positive,
  PutMapping,
  RequestBody,
  Valid,
  Validated,
} from 'bindwell';
import { expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief, make, thrown, warnings } from '../support/outcomes.js';

class User {
  @NotBlank() name = '';
}

test('parameter decorators are checked, under the names in the source', () => {
  @Validated()
  class Printer {
    constructor(@NotBlank() readonly tray: string) {}
    @Positive() print(@Valid() user: User, /* how many, (at least) */ @Min(1) copies = Math.max(1, 2)) {
      return copies - 1;
    }
  }
  expect(brief(thrown(() => new Printer('a').print(new User(), 0)).violations)).toEqual([
    'print.user.name NotBlank',
    'print.copies Min',
  ]);
  expect(() => new Printer('a').print(make(User, { name: 'a' }), 1)).toThrow('print.<return value>');
  expect(() => new Printer('')).toThrow('Printer.tray: cannot be blank');
});

test('parameter rules that nothing checks give a warning', async () => {
  const said = warnings();
  class Forgotten {
    constructor(@NotNull() _a?) {}
    find(@Min(1) id) {
      return id;
    }
  }
  await Promise.resolve();
  new Forgotten().find(0);
  expect(said).toEqual([expect.stringContaining('Forgotten.constructor'), expect.stringContaining('Forgotten.find')]);
});

test.each(hosts)('a controller on $name takes its arguments from parameter decorators', async (host) => {
  @Controller('/users')
  class Users {
    @PutMapping('/{id}')
    update(@PathVariable(Int) @Min(1) id: number, @RequestBody(User) @Valid() user: User, @BindingResultOf() result) {
      return { id, name: user.name, wrong: brief(result) };
    }
  }
  const send = await host.app({ controllers: [new Users()] });
  expect((await send('/users/2', { method: 'PUT', json: { name: ' ' } })).body).toEqual({
    id: 2,
    name: ' ',
    wrong: ['name NotBlank'],
  });
  expect((await send('/users/0', { method: 'PUT', json: {} })).errors).toEqual(['id Min']);
});

test('a validated class shares its static state and instances with the class as it was written', () => {
  @Params({ start: Min(0) })
  @Validated()
  class Counter {
    static total = 0;
    static first = new Counter(0);
    constructor(readonly start: number) {}
    static add() {
      return ++this.total;
    }
    @Params({ step: Min(1) }) next(step: number) {
      return step;
    }
  }
  class Quiet extends Counter {
    next(step: number) {
      return -step;
    }
  }
  Counter.add();
  expect([
    Counter.first instanceof Counter,
    Object.getPrototypeOf(Counter).total,
    Counter.first instanceof Quiet,
  ]).toEqual([true, 1, false]);
  expect(() => new Counter(-1)).toThrow('Counter.start');
  expect(() => new Quiet(0).next(0)).toThrow('next.step');
});

import 'reflect-metadata';
import * as b from 'bindwell';
import { transformSync } from 'esbuild';
import { afterEach, describe, expect, test, vi } from 'vitest';

afterEach(() => void vi.restoreAllMocks());

/** As Nest's decorators do, this keeps metadata on the method's function. */
const Meta =
  (key: string): MethodDecorator =>
  (_target, _name, descriptor) =>
    Reflect.defineMetadata(key, true, descriptor.value as object);

const Flag: MethodDecorator = (_target, _name, descriptor) => void Object.assign(descriptor.value!, { flag: true });

const permutations = <T>(items: readonly T[]): T[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => permutations(items.filter((one) => one !== item)).map((rest) => [item, ...rest]));

describe("a method's wrapper keeps what other decorators recorded", () => {
  const decorators = [Meta('guard'), Meta('path'), Flag, b.NotNull(), b.Params({ id: b.Min(1) })] as MethodDecorator[];
  const factOf = (method: object) => [
    Reflect.getMetadata('guard', method),
    Reflect.getMetadata('path', method),
    'flag' in method,
  ];

  function classWith(order: MethodDecorator[]) {
    class Cats {
      find(id: number) {
        return id;
      }
    }
    const descriptor = Object.getOwnPropertyDescriptor(Cats.prototype, 'find');
    Object.defineProperty(Cats.prototype, 'find', Reflect.decorate(order, Cats.prototype, 'find', descriptor));
    return Cats;
  }

  test('in any order, whatever checks the calls', () => {
    for (const order of permutations(decorators)) {
      const Unchecked = classWith(order);
      const Checked = Reflect.decorate([b.Validated() as ClassDecorator], classWith(order)) as typeof Unchecked;
      const processed = new b.MethodValidationPostProcessor().postProcessAfterInitialization(new Unchecked());
      for (const { find } of [Unchecked.prototype, Checked.prototype, processed])
        expect(factOf(find)).toEqual([true, true, true]);
      for (const cats of [new Checked(), processed]) expect(() => cats.find(0)).toThrow('find.id');
    }
  });

  test('under a parameter decorator', async () => {
    @b.NotValidated()
    class Cats {
      @Meta('guard') @Meta('path') @Flag find(@b.Min(1) id: number) {
        return id;
      }
    }
    await Promise.resolve();
    expect(factOf(Cats.prototype.find)).toEqual([true, true, true]);
  });

  test('on the class, whichever decorator comes first', () => {
    const OnClass: ClassDecorator = (type) => Reflect.defineMetadata('controller', true, type);
    for (const order of permutations([OnClass, b.Validated() as ClassDecorator])) {
      expect(
        Reflect.getOwnMetadata('controller', Reflect.decorate(order, classWith([b.NotNull() as MethodDecorator]))),
      ).toBe(true);
    }
  });
});

describe("a class's GroupSequence holds for its methods", () => {
  const Late = b.group('Late');

  @b.Validated()
  @b.GroupSequence([b.Default, Late])
  class Shop {
    @b.Max(50, { groups: [Late] })
    order(@b.Min(1) count: number, @b.NotBlank({ groups: [Late] }) note: string) {
      return count + note.length;
    }
  }
  class Outlet extends Shop {}

  test.each([Shop, Outlet])('one step after the other %#', (Type) => {
    expect(() => new Type().order(0, '')).toThrow(/^order\.count: [^,]*$/);
    expect(() => new Type().order(1, '')).toThrow(/^order\.note: /);
    expect(() => new Type().order(99, 'x')).toThrow('order.<return value>');
    expect(new Type().order(1, 'x')).toBe(2);
  });

  test('also for validateParameters', () => {
    const found = b.createValidator().validateParameters(new Shop(), 'order', [1, '']);
    expect(found.map(({ path }) => path)).toEqual(['order.note']);
  });
});

describe('a minified parameter name', () => {
  const source = 'globalThis.made = class Shop { order(count) { return count; } }';

  function warningsFor(minify: boolean, decorate: (type: b.Class) => void): string[] {
    const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const type = new Function('globalThis', `${transformSync(source, { minify }).code}; return globalThis.made`)({});
    decorate(type);
    expect(b.createValidator().validateParameters(new type(), 'order', [0])).toHaveLength(1);
    return emit.mock.calls.map(([message]) => String(message));
  }
  const byPosition = ({ prototype }: b.Class) => b.Min(1)(prototype, 'order', 0);

  test('gives a warning that names the fix', () => {
    expect(warningsFor(true, byPosition)).toEqual([expect.stringContaining('Name the parameters with Params')]);
  });

  test('gives none if Params names it, or if the code is not minified', () => {
    const byName = ({ prototype }: b.Class) => b.Params({ count: b.Min(1) })(prototype, 'order' as never);
    expect([...warningsFor(true, byName), ...warningsFor(false, byPosition)]).toEqual([]);
  });
});

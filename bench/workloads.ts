/** Different inputs in turn, so that nothing is answered from a cache. A power of two. */
export const ROTATION = 64;

export const USER_NAME = /^[a-z][a-z0-9_]*$/;

export const SKU = /^SKU-\d{4}$/;

const signUp = (n: number): object => ({
  userName: `user_${n}`,
  email: `person${n}@example.com`,
  password: `correct horse ${n}`,
  displayName: `Person ${n}`,
  age: 18 + n,
  terms: true,
});

export const order = (n: number, lines = 20) => ({
  reference: `order-${n}`,
  customer: { name: `Customer ${n}`, email: `customer${n}@example.com` },
  lines: Array.from({ length: lines }, (_, line) => ({
    sku: `sku-${n}-${line}`,
    quantity: 1 + (line % 9),
    price: 0.5 + n + line,
  })),
});

/** The order of the whole requests, whose SKUs have a pattern. */
export function cart(n: number, lines = 20): ReturnType<typeof order> {
  const made = order(n, lines);
  for (const [index, line] of made.lines.entries()) line.sku = `SKU-${1000 + ((n * 20 + index) % 9000)}`;
  return made;
}

/** Breaks five rules of an order. */
export function withFiveErrors(broken: ReturnType<typeof order>, n: number): object {
  broken.customer.email = `customer${n}.example.com`;
  broken.lines[n % 5]!.quantity = 0;
  broken.lines[5 + (n % 5)]!.sku = '';
  broken.lines[10 + (n % 5)]!.price = -1;
  broken.lines[15 + (n % 5)]!.quantity = 1000 + n;
  return broken;
}

const query = (n: number): object => ({
  page: String(1 + n),
  size: String(10 + n),
  minPrice: `${n}.5`,
  maxPrice: `${100 + n}.25`,
  inStock: n % 2 ? 'true' : 'false',
});

export type ModelName = 'signUp' | 'order' | 'query';

export interface Workload {
  readonly name: string;
  readonly model: ModelName;
  readonly inputs: readonly object[];
  /** Inputs that break every rule between them, to prove that the contenders check the same things. */
  readonly probes: readonly object[];
}

/** Parsed from text, as a server gets them. */
export const rotating = (make: (n: number) => object): object[] =>
  JSON.parse(JSON.stringify(Array.from({ length: ROTATION }, (_, n) => make(n))));

export const orderProbes = [
  { reference: '', customer: { name: '', email: 'x' }, lines: [] },
  {
    reference: 'r'.repeat(41),
    customer: { name: 'n'.repeat(81) },
    lines: [{}, { sku: 's'.repeat(33), quantity: 1.5, price: 0 }],
  },
  {},
];

export const workloads: readonly Workload[] = [
  {
    name: 'flat',
    model: 'signUp',
    inputs: rotating(signUp),
    probes: [
      { userName: 'No Good', email: 'x', password: 'short', displayName: '', age: 17, terms: false },
      { ...signUp(0), password: 'p'.repeat(65), displayName: 'd'.repeat(51), age: 151 },
      { ...signUp(0), age: 20.5 },
      {},
    ],
  },
  { name: 'nested', model: 'order', inputs: rotating(order), probes: orderProbes },
  {
    name: 'query',
    model: 'query',
    inputs: rotating(query),
    probes: [
      { page: '0', size: '101', minPrice: '-1', maxPrice: '-1', inStock: 'maybe' },
      { ...query(0), page: '1.5', size: '0', minPrice: 'cheap' },
      {},
    ],
  },
  { name: 'invalid', model: 'order', inputs: rotating((n) => withFiveErrors(order(n), n)), probes: [] },
];

export const workloadNamed = (wanted: string): Workload => workloads.find(({ name }) => name === wanted)!;

/** An error as a handler would read it. */
export interface Found {
  readonly path: string;
  readonly message: string;
}

/** Gives the converted value, or the errors. */
export type Check = (input: object) => object | Found[];

export type Contender = Readonly<Record<ModelName, Check>>;

/** A peer that is fast enough to be timed on whole requests too. */
export type FastContender = Contender & { readonly cart: Check };

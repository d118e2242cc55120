export type Host = 'Express' | 'Koa';

/** One way to serve a route. */
export interface Variant {
  readonly title: string;
  /** Whether the host parses the body or the query first. */
  readonly hostParses: boolean;
  /** Whether a `bind` with no arguments runs, which shows what the adapter alone does to the host. */
  readonly bindsNothing?: boolean;
  readonly checker?: 'bindwell' | 'express-validator' | 'class-validator';
}

export interface ServerSettings {
  readonly host: Host;
  readonly route: 'json' | 'query';
  readonly variant: Variant;
}

const common: Variant[] = [
  { title: "the host's parser, no validation", hostParses: true },
  { title: 'the same after an empty `bind`', hostParses: true, bindsNothing: true },
  { title: 'bindwell', hostParses: false, checker: 'bindwell' },
  { title: "bindwell behind the host's parser", hostParses: true, checker: 'bindwell' },
];

/** The first variant of a route is the one that the others are compared with. */
export const routes: readonly { id: ServerSettings['route']; title: string; variants: readonly Variant[] }[] = [
  {
    id: 'json',
    title: 'JSON',
    variants: [
      ...common,
      { title: 'express-validator', hostParses: true, checker: 'express-validator' },
      { title: 'class-validator', hostParses: true, checker: 'class-validator' },
    ],
  },
  { id: 'query', title: 'query', variants: common },
];

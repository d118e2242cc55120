import { builtInBundles } from './locales/index.js';
import { closestLocale, fallbacksOf, negotiate } from './negotiation.js';
import { interpolate, showValue } from './template.js';

/** Templates by locale and key: `{ en: { 'Min.user.age': 'You are too young' } }`. */
export type Messages = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** A message before it is worded. */
export interface MessageSourceResolvable {
  /** Used if the user's bundle has none of the codes. */
  readonly template: string;
  /** The last of the codes, with which all the others start. */
  readonly code: string;
  readonly codes: () => readonly string[];
  readonly named: Readonly<Record<string, unknown>>;
  readonly positional: () => readonly unknown[];
  readonly validatedValue: unknown;
}

/** A worded message. */
export interface ResolvedMessage {
  readonly text: string;
  /** Whether every violation of the same rule reads the same. */
  readonly isFixed: boolean;
}

const MAX_KEPT_SUMMARY = 100;

type Bundle = ReadonlyMap<string, string>;

/** The bundles that serve one locale. */
export class MessageSource {
  /** The text of messages that never vary, by the rule that has them. */
  readonly fixed = new WeakMap<object, string>();
  private readonly summaries: string[] = [];
  private keyStarts: ReadonlySet<string> | undefined;

  constructor(
    readonly locale: string,
    private readonly own: Bundle,
    private readonly builtIn: Messages[string],
    /** The messages of the default locale, unless this is it. */
    private readonly fallback: MessageSource | undefined,
  ) {}

  /** Whether the user has a bundle for this locale or the default one. */
  get hasOwnMessages(): boolean {
    return this.own.size > 0 || this.fallback?.hasOwnMessages === true;
  }

  private builtInTemplate(key: string): string | undefined {
    return Object.hasOwn(this.builtIn, key) ? this.builtIn[key] : undefined;
  }

  private lookUp(key: string): string | undefined {
    return this.own.get(key) ?? this.builtInTemplate(key) ?? this.fallback?.lookUp(key);
  }

  /** Whether the user's bundles have a message for this code on some field or type. */
  private hasKeysUnder(code: string): boolean {
    this.keyStarts ??= new Set(
      [...this.own.keys()].flatMap((key) => [...key.matchAll(/\./g)].map(({ index }) => key.slice(0, index))),
    );
    return this.keyStarts.has(code) || this.fallback?.hasKeysUnder(code) === true;
  }

  /** The user's template for the most specific code. One in the default locale yields to a built-in translation. */
  private byCodes({ codes, template }: MessageSourceResolvable): string | undefined {
    const own = this.own.size > 0 ? codes().find((code) => this.own.has(code)) : undefined;
    if (own !== undefined) return this.own.get(own);
    const key = /^\{([^{}]+)\}$/.exec(template)?.[1];
    const isTranslated = key !== undefined && (this.own.has(key) || Object.hasOwn(this.builtIn, key));
    return isTranslated ? undefined : this.fallback?.byCodes({ codes, template } as MessageSourceResolvable);
  }

  /** The text that the user's bundles have for the first of these keys. */
  label(keysOf: () => readonly string[]): string | undefined {
    const key = this.own.size > 0 ? keysOf().find((one) => this.own.has(one)) : undefined;
    if (key === undefined) return this.fallback?.label(keysOf);
    return interpolate(this.own.get(key)!, { value: () => undefined, template: (nested) => this.lookUp(nested) });
  }

  /** The text for a key, with `args` in its placeholders by position or by name; the key itself if no bundle has it. */
  format(key: string, args: object): string {
    const template = this.lookUp(key);
    if (template === undefined) return key;
    const value = (name: string): string | undefined =>
      Object.prototype.propertyIsEnumerable.call(args, name) ? showValue(Reflect.get(args, name)) : undefined;
    return interpolate(template, { value, template: (nested) => this.lookUp(nested) }, [key]);
  }

  /** The sentence that introduces a report of so many errors. */
  summary(count: number): string {
    const text = this.summaries[count] ?? this.format('MethodArgumentNotValid', { count });
    if (count <= MAX_KEPT_SUMMARY) this.summaries[count] = text;
    return text;
  }

  getMessage(message: MessageSourceResolvable): ResolvedMessage {
    const { named, template } = message;
    const dependsOnPath = this.hasKeysUnder(message.code);
    let isFixed = !dependsOnPath;
    const value = (name: string): string | undefined => {
      if (Object.hasOwn(named, name)) return showValue(named[name]);
      if (name !== 'validatedValue' && !/^\d+$/.test(name)) return undefined;
      isFixed = false;
      const list = name === 'validatedValue' ? [message.validatedValue ?? null] : message.positional();
      const index = Number(name) || 0;
      return index < list.length ? showValue(list[index]) : undefined;
    };
    const chosen = this.byCodes(dependsOnPath ? message : { ...message, codes: () => [message.code] });
    const text = interpolate(chosen ?? template, { value, template: (key) => this.lookUp(key) });
    // A code that no bundle knows, and that came with no message.
    const isUnknown = text === template && text === `{${message.code}}`;
    return { text: isUnknown ? this.lookUp('Check')! : text, isFixed };
  }
}

const toBundles = (messages: Messages): Map<string, Bundle> =>
  new Map(Object.entries(messages).map(([tag, bundle]) => [fallbacksOf(tag)[0]!, new Map(Object.entries(bundle))]));

const builtInTags = new Map(Object.keys(builtInBundles).map((tag) => [fallbacksOf(tag)[0]!, tag]));

function checked(messages: Messages): Messages {
  for (const [locale, bundle] of Object.entries(messages)) {
    if (
      typeof bundle !== 'object' ||
      !bundle ||
      Object.values(bundle).some((template) => typeof template !== 'string')
    ) {
      throw new TypeError(`messages.${locale} must map keys to text, as in { en: { 'Min.age': 'is too young' } }.`);
    }
  }
  return messages;
}

/** The user's bundles over the built-in ones. */
export class Catalog {
  readonly default: MessageSource;
  private readonly own: Map<string, Bundle>;
  /** The spelling of each locale that has a bundle, by its lower case. */
  private readonly available = new Map<string, string>();
  private readonly sources = new Map<string, MessageSource>();

  constructor(messages: Messages = {}, defaultLocale = 'en') {
    this.own = toBundles(checked(messages));
    for (const tag of [...Object.keys(builtInBundles), ...Object.keys(messages)]) {
      this.available.set(fallbacksOf(tag)[0]!, tag.replaceAll('_', '-'));
    }
    const locale = closestLocale(defaultLocale, this.available);
    if (!locale) throw new RangeError(`There are no messages for the defaultLocale "${defaultLocale}". Add a bundle.`);
    const english = locale === 'en' ? undefined : new MessageSource('en', new Map(), builtInBundles.en!, undefined);
    this.sources.set(locale, (this.default = this.build(locale, english)));
  }

  private build(locale: string, fallback: MessageSource | undefined): MessageSource {
    const tags = fallbacksOf(locale);
    const nearest = closestLocale(locale, new Map([...this.own.keys()].map((tag) => [tag, tag])));
    // Simplified and traditional Chinese do not stand in for each other.
    const bundles = [...tags, ...(nearest && !nearest.startsWith('zh') ? [nearest] : [])];
    const own = bundles.toReversed().flatMap((tag) => [...(this.own.get(tag) ?? [])]);
    return new MessageSource(
      locale,
      new Map(own),
      builtInBundles[closestLocale(locale, builtInTags) ?? ''] ?? {},
      fallback,
    );
  }

  /** The messages for a locale or an `Accept-Language` header. Only locales that have a bundle are ever kept. */
  messagesFor(wanted: string | undefined): MessageSource {
    if (!wanted || typeof wanted !== 'string') return this.default;
    const locale = this.sources.has(wanted) ? wanted : negotiate(wanted, this.available, this.default.locale);
    let messageSource = this.sources.get(locale);
    if (!messageSource) this.sources.set(locale, (messageSource = this.build(locale, this.default)));
    return messageSource;
  }
}

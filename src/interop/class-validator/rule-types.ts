import { type Metadata, type RuleCode, builtInCode, isOptional } from '../../compat/built-in-rules.js';
import { PARTIAL_CONDITION } from '../class-transformer/foreign-declarations.js';
import { EnumOf } from '../../types/enum.js';
import { Int } from '../../types/numbers/int.js';
import type { TypeLike } from '../../types/type.js';
import type { PropertyRules } from './metadata.js';

/** What the rules of a property tell of its value. */
export interface RuleTypes {
  /** The only type that can pass; in a list, that of the elements. */
  readonly type: TypeLike | undefined;
  /** The rule that makes a `typeMismatch` of a value that cannot be converted. With none, the rules judge it as it was sent. */
  readonly enforcedBy: Metadata | undefined;
  /** Whether the type may not matter, because of a `ValidateIf`. */
  readonly isConditional: boolean;
  /** `array`: only an array passes. `each`: an array or one value does. */
  readonly shape: 'one' | 'each' | 'array';
}

function enumType({ constraints: [members] }: Metadata): TypeLike | undefined {
  const values = Object.values(members ?? {});
  const isUsable = values.length > 0 && values.every((value) => typeof value === 'string' || typeof value === 'number');
  return isUsable ? EnumOf(members) : undefined;
}

function numberType({ name, constraints }: Metadata): TypeLike | undefined {
  const options = name === 'isNumber' ? constraints[0] : undefined;
  return options?.allowNaN || options?.allowInfinity ? undefined : Number;
}

/** The rules that only a value of one type can pass, by their codes, the narrowest type first. */
const typeRules: readonly (readonly [readonly RuleCode[], (metadata: Metadata) => TypeLike | undefined])[] = [
  [['isEnum'], enumType],
  [['isInt'], () => Int],
  [['isNumber', 'min', 'max', 'isDivisibleBy', 'isPositive', 'isNegative'], numberType],
  [['isBoolean'], () => Boolean],
  [['isDate', 'minDate', 'maxDate'], () => Date],
  [['isString', 'isEmail', 'isUrl', 'isUuid', 'isIso8601', 'isDateString', 'isNumberString'], () => String],
  [['isBooleanString', 'isLength', 'minLength', 'maxLength', 'matches', 'contains'], () => String],
];

const isArrayRule = (metadata: Metadata): boolean => /^(?:isArray$|array)/.test(builtInCode(metadata) ?? '');

/** The other rules for text. They keep it from being converted to the type that TypeScript emits. */
const TEXT_FORMAT = new RegExp(
  '^is(?:Alpha(?:numeric)?|Ascii|Base\\d+|BIC|(?:Btc|Ethereum|Mac)Address|ByteLength|CreditCard|Currency|(?:Data|Magnet)URI|' +
    'Decimal|EAN|Fqdn|Hash|Hexadecimal|(?:Hex|Rgb)Color|HSL|IBAN|IdentityCard|Ip|Isbn|Isin|ISO\\d\\w+|ISRC|ISSN|Json|Jwt|' +
    'LatLong|Locale|(?:Lower|Upper)case|MilitaryTime|MimeType|MobilePhone|MongoId|Octal|(?:Passport|Phone)Number|Port|' +
    'PostalCode|RFC3339|SemVer|StrongPassword|TaxId|TimeZone)$',
);

/** Whether a rule has the code of one of the formats for text. */
export const isTextFormat = ({ name = '' }: Metadata): boolean => TEXT_FORMAT.test(name);

/** Whether a condition is the one by which `PartialType` lets a field be absent. */
export const isPartial = ({ name }: Metadata): boolean => name === PARTIAL_CONDITION;

interface TypedRule {
  readonly metadata: Metadata;
  readonly type: TypeLike;
  readonly isEnforced: boolean;
}

function typedRules(rules: readonly Metadata[]): TypedRule[] {
  const enforced = typeRules.flatMap(([codes, typeOf]) =>
    rules.flatMap((metadata) => {
      const type = codes.includes(builtInCode(metadata)!) && typeOf(metadata);
      return type ? { metadata, type, isEnforced: true } : [];
    }),
  );
  const formats = rules.filter(isTextFormat);
  return [...enforced, ...formats.map((metadata) => ({ metadata, type: String, isEnforced: false }))];
}

function shapeOf(rules: readonly Metadata[], typed: readonly TypedRule[]): RuleTypes['shape'] {
  if (rules.some((rule) => !rule.each && !rule.validateIf && isArrayRule(rule))) return 'array';
  if (typed.some(({ metadata }) => !metadata.each && !metadata.validateIf)) return 'one';
  return rules.some((rule) => rule.each || isArrayRule(rule)) ? 'each' : 'one';
}

/** Takes a type only from class-validator's own rules, and first from those that always apply. */
export function ruleTypes({ checks, conditions, nested }: PropertyRules): RuleTypes {
  const rules = checks.map(({ metadata }) => metadata);
  const typed = typedRules(rules);
  const best = typed.find(({ metadata }) => !metadata.validateIf) ?? typed[0];
  return {
    type: best?.type,
    enforcedBy: best?.isEnforced ? best.metadata : undefined,
    isConditional:
      !conditions.every((one) => isOptional(one) || isPartial(one)) || best?.metadata.validateIf !== undefined,
    shape: shapeOf(nested ? [...rules, nested] : rules, typed),
  };
}

import {
  ArrayContains,
  ArrayMaxSize,
  ArrayMinSize,
  ArrayNotContains,
  ArrayNotEmpty,
  ArrayUnique,
  Contains,
  IsArray,
  IsBoolean,
  IsBooleanString,
  IsDate,
  IsDateString,
  IsDivisibleBy,
  IsEmail,
  IsEnum,
  IsISO8601,
  IsInt,
  IsNegative,
  IsNumber,
  IsNumberString,
  IsOptional,
  IsPositive,
  IsString,
  IsUUID,
  IsUrl,
  Length,
  Matches,
  Max,
  MaxDate,
  MaxLength,
  Min,
  MinDate,
  MinLength,
  getMetadataStorage,
} from 'class-validator';
import { PARTIAL_CONDITION } from '../class-transformer/foreign-declarations.js';
import { EnumOf } from '../../types/enum.js';
import { Int } from '../../types/numbers/int.js';
import type { TypeLike } from '../../types/type.js';
import type { Metadata, PropertyRules } from './metadata.js';

type Decorator = (...constraints: never[]) => PropertyDecorator;
type Decorators = Readonly<Record<string, Decorator>>;

/** What the rules of a property tell of its value. */
export interface RuleTypes {
  /** The only type that can pass; in a list, that of the elements. */
  readonly type: TypeLike | undefined;
  /** Whether a value that cannot be converted is a `typeMismatch`. If not, the rules judge it as it was sent. */
  readonly isEnforced: boolean;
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

/** The rules that only a value of one type can pass, by their codes, the most telling first. */
const typeRules: readonly (readonly [Decorators, (metadata: Metadata) => TypeLike | undefined])[] = [
  [{ isEnum: IsEnum }, enumType],
  [{ isInt: IsInt }, () => Int],
  [{ isNumber: IsNumber, min: Min, max: Max, isDivisibleBy: IsDivisibleBy }, numberType],
  [{ isPositive: IsPositive, isNegative: IsNegative }, numberType],
  [{ isBoolean: IsBoolean }, () => Boolean],
  [{ isDate: IsDate, minDate: MinDate, maxDate: MaxDate }, () => Date],
  [{ isString: IsString, isEmail: IsEmail, isUrl: IsUrl, isUuid: IsUUID, isIso8601: IsISO8601 }, () => String],
  [{ isDateString: IsDateString, isNumberString: IsNumberString, isBooleanString: IsBooleanString }, () => String],
  [
    { isLength: Length, minLength: MinLength, maxLength: MaxLength, matches: Matches, contains: Contains },
    () => String,
  ],
];

const arrayRules: Decorators = {
  isArray: IsArray,
  arrayNotEmpty: ArrayNotEmpty,
  arrayMinSize: ArrayMinSize,
  arrayMaxSize: ArrayMaxSize,
  arrayUnique: ArrayUnique,
  arrayContains: ArrayContains,
  arrayNotContains: ArrayNotContains,
};

/** The other rules for text. They keep it from being converted to the type that TypeScript emits. */
const TEXT_FORMAT = new RegExp(
  '^is(?:Alpha(?:numeric)?|Ascii|Base\\d+|BIC|(?:Btc|Ethereum|Mac)Address|ByteLength|CreditCard|Currency|(?:Data|Magnet)URI|' +
    'Decimal|EAN|Fqdn|Hash|Hexadecimal|(?:Hex|Rgb)Color|HSL|IBAN|IdentityCard|Ip|Isbn|Isin|ISO\\d\\w+|ISRC|ISSN|Json|Jwt|' +
    'LatLong|Locale|(?:Lower|Upper)case|MilitaryTime|MimeType|MobilePhone|MongoId|Octal|(?:Passport|Phone)Number|Port|' +
    'PostalCode|RFC3339|SemVer|StrongPassword|TaxId|TimeZone)$',
);

/** There is only one, since each class that class-validator knows slows all of its look-ups. */
class Sample {}

/** What one of class-validator's own decorators declares. */
function metadataOf(decorator: PropertyDecorator): Metadata {
  decorator(Sample.prototype, 'sample');
  return getMetadataStorage().getTargetValidationMetadatas(Sample, '', true, false).at(-1)!;
}

function defaultMessageOf({ constraintCls, constraints }: Metadata): string | undefined {
  const [validator] = getMetadataStorage().getTargetValidatorConstraints(constraintCls);
  const args = { constraints, value: undefined, property: '', targetName: '', object: {} };
  return validator?.instance.defaultMessage?.(args).replace('each value in ', '');
}

const builtIn = new WeakMap<Metadata, boolean>();

/** A custom rule may have the name of a built-in one, and only its default message tells them apart. */
function isOneOf(decorators: Decorators, metadata: Metadata): boolean {
  if (!Object.hasOwn(decorators, metadata.name ?? '')) return false;
  if (builtIn.has(metadata)) return builtIn.get(metadata)!;
  try {
    const sample = metadataOf(decorators[metadata.name!]!(...((metadata.constraints ?? []) as never[])));
    builtIn.set(metadata, defaultMessageOf(metadata) === defaultMessageOf(sample));
  } catch {
    builtIn.set(metadata, false);
  }
  return builtIn.get(metadata)!;
}

let optionalCode: string | undefined;

/** `IsOptional` is known by its condition, since not every release of class-validator gives it a name. */
function isOptional({ name, constraints }: Metadata): boolean {
  optionalCode ??= String(metadataOf(IsOptional()).constraints[0]);
  return name === PARTIAL_CONDITION || String(constraints[0]) === optionalCode;
}

interface TypedRule {
  readonly metadata: Metadata;
  readonly type: TypeLike;
  readonly isEnforced: boolean;
}

function typedRules(rules: readonly Metadata[]): TypedRule[] {
  const enforced = typeRules.flatMap(([decorators, typeOf]) =>
    rules.flatMap((metadata) => {
      const type = isOneOf(decorators, metadata) && typeOf(metadata);
      return type ? { metadata, type, isEnforced: true } : [];
    }),
  );
  const formats = rules.filter(({ name = '' }) => TEXT_FORMAT.test(name));
  return [...enforced, ...formats.map((metadata) => ({ metadata, type: String, isEnforced: false }))];
}

function shapeOf(rules: readonly Metadata[], typed: readonly TypedRule[]): RuleTypes['shape'] {
  if (rules.some((rule) => !rule.each && !rule.validateIf && isOneOf(arrayRules, rule))) return 'array';
  if (typed.some(({ metadata }) => !metadata.each && !metadata.validateIf)) return 'one';
  return rules.some((rule) => rule.each || isOneOf(arrayRules, rule)) ? 'each' : 'one';
}

/** Takes a type only from class-validator's own rules, and first from those that always apply. */
export function ruleTypes({ checks, conditions, nested }: PropertyRules): RuleTypes {
  const rules = checks.map(({ metadata }) => metadata);
  const typed = typedRules(rules);
  const best = typed.find(({ metadata }) => !metadata.validateIf) ?? typed[0];
  return {
    type: best?.type,
    isEnforced: best?.isEnforced ?? false,
    isConditional: !conditions.every(isOptional) || best?.metadata.validateIf !== undefined,
    shape: shapeOf(nested ? [...rules, nested] : rules, typed),
  };
}

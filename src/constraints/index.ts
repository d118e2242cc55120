export { CreditCardNumber, EAN, ISBN, LuhnCheck, Mod10Check, Mod11Check } from './check-digits.js';
export { AllOf, AnyOf, NoneOf } from './combinators.js';
export { Check } from './custom.js';
export { DurationMax, DurationMin } from './durations.js';
export { Email } from './email.js';
export { Same, UniqueElements } from './equality.js';
export { FileSize, FileType } from './files.js';
export { IpAddress } from './hosts.js';
export { Normalized } from './normalization.js';
export {
  DecimalMax,
  DecimalMin,
  Digits,
  Max,
  Min,
  Negative,
  NegativeOrZero,
  Positive,
  PositiveOrZero,
  Range,
} from './numbers.js';
export { Pattern } from './pattern.js';
export { AssertFalse, AssertTrue, NotBlank, NotNull, Null } from './presence.js';
export { CodePointLength, Length, NotEmpty, Size } from './sizes.js';
export { Future, FutureOrPresent, Past, PastOrPresent } from './time.js';
export { Url } from './url.js';
export { UUID } from './uuid.js';

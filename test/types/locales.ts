const letters = [...'abcdefghijklmnopqrstuvwxyz'];
const regional =
  'ar-EG ar-MA ar-DZ de-CH de-AT en-IN en-ZA es-MX fr-CH fr-CA pt-PT it-CH ur-IN uz-Arab pa-Arab ff-Adlm';

/** Every two-letter language that `Intl` knows, and other locales that write numbers their own way. */
export const locales = Intl.NumberFormat.supportedLocalesOf([
  ...letters.flatMap((first) => letters.map((second) => first + second)),
  ...regional.split(' '),
  'ckb',
  'ccp',
  'sat',
  'gsw',
  'zh-u-nu-hanidec',
  'ja-u-nu-fullwide',
]);

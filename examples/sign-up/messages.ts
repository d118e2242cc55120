import type { BindingResult } from 'bindwell';

/** All that is wrong with a field and with its elements, as one line. */
export const messageFor = (result: BindingResult, field: string): string =>
  [...new Set(result.getFieldErrors(`${field}*`).map(({ message }) => message))].join('; ');

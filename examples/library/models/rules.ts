import { Pattern } from 'bindwell';

/** A rule is a value, so it can be named and shared. SQLite's driver would cut text off at a NUL. */
export const NoControlCharacters = Pattern(/\P{Cc}*/u, { message: 'cannot contain control characters' });

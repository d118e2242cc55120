import { Email, EnumOf, Field, Int, Length, NotBlank, RequiredByDefault, Same } from 'bindwell';
import { NoControlCharacters } from './rules.js';

/** What may be shown of a member. */
@RequiredByDefault()
export class Member {
  @Field(Int) id!: number;
  @Field(String) name!: string;
  @Field(String) email!: string;
  @Field(EnumOf(['reader', 'librarian'])) role!: 'reader' | 'librarian';
}

/** It has no `role`, so nobody can sign up as a librarian. */
@RequiredByDefault()
export class NewMember {
  @Field(String, { trim: true }) @NotBlank() @NoControlCharacters @Length({ max: 100 }) name!: string;
  @Field(String, { trim: true }) @Email({ strict: true }) email!: string;
  @Field(String, { writeOnly: true }) @Length({ min: 10, max: 200 }) password!: string;
}

/** Checked by the server and, bundled, by the page. So this file imports nothing from Node. */
@Same({ field: 'confirmation', comparingField: 'password' })
export class SignUpForm extends NewMember {
  @Field(String, { writeOnly: true }) confirmation!: string;
}

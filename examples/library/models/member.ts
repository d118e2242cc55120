import { Email, EnumOf, Field, Int, Length, Model, NotBlank, RequiredByDefault, Same } from 'bindwell';
import { NoControlCharacters } from './rules.js';

/** What may be shown of a member. */
export class Member extends Model({ id: Int, name: String, email: String, role: EnumOf(['reader', 'librarian']) }) {}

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

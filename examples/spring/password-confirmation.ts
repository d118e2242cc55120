// A password and its confirmation: by a class-level rule, and by hand into a BindingResult.
import {
  type BindingResult,
  BindingResultOf,
  Controller,
  Field,
  Length,
  NotNull,
  Params,
  PostMapping,
  RequestBody,
  Same,
  Valid,
} from 'bindwell';

class Passwords {
  @Field(String, { example: 'open sesame' }) @NotNull() @Length({ min: 8 }) password!: string;
  @Field(String, { example: 'open sesame' }) confirmation?: string;
}

@Same({ field: 'confirmation', comparingField: 'password' })
class ConfirmedPasswords extends Passwords {}

@Controller('/spring/password', { tags: ['From Spring'] })
export class PasswordController {
  @PostMapping('/', { status: 204, summary: 'Compare two passwords by a rule' })
  @Params({ passwords: RequestBody(ConfirmedPasswords, Valid()) })
  byRule(_passwords: ConfirmedPasswords): void {}

  @PostMapping('/by-hand', { status: 204, summary: 'Compare two passwords by hand' })
  @Params({ passwords: RequestBody(Passwords, Valid()), result: BindingResultOf('passwords') })
  byHand(passwords: Passwords, result: BindingResult<Passwords>): void {
    if (passwords.confirmation !== passwords.password) result.rejectValue('confirmation', 'Same', 'does not match');
    // problems() answers this with the same 400 as an automatic one.
    result.throwIfErrors();
  }
}

// Several patterns on one field: all of them, or any one.
import { AnyOf, Controller, NotNull, Params, Pattern, PostMapping, RequestBody, Valid } from 'bindwell';

class Login {
  @NotNull()
  @AnyOf(Pattern(/\+\d{8,15}/), Pattern(/[a-z]{3,20}/), { message: 'must be a phone number or a user name' })
  id!: string;

  // Repeated rules must all hold, and each reports for itself. AllOf(...) would report them as one.
  @NotNull()
  @Pattern(/.*\d.*/, { message: 'needs a digit' })
  @Pattern(/.*[A-Z].*/, { message: 'needs a capital letter' })
  password!: string;
}

@Controller('/spring/login', { tags: ['From Spring'] })
export class LoginController {
  @PostMapping()
  @Params({ login: RequestBody(Login, Valid()) })
  check(login: Login): object {
    return { id: login.id };
  }
}

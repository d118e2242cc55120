// Several patterns on one field: all of them, or any one.
import { AnyOf, Controller, Field, NotNull, Params, Pattern, PostMapping, RequestBody, Valid } from 'bindwell';

class Login {
  @Field(String, { example: 'ada' })
  @NotNull()
  @AnyOf(Pattern(/\+\d{8,15}/), Pattern(/[a-z]{3,20}/), { message: 'must be a phone number or a user name' })
  id!: string;

  // Repeated rules must all hold, and each reports for itself. AllOf(...) would report them as one.
  @Field(String, { example: 'Engine1' })
  @NotNull()
  @Pattern(/.*\d.*/, { message: 'needs a digit' })
  @Pattern(/.*[A-Z].*/, { message: 'needs a capital letter' })
  password!: string;
}

@Controller('/spring/login', { tags: ['From Spring'] })
export class LoginController {
  @PostMapping('/', { summary: 'Check a login against several patterns' })
  @Params({ login: RequestBody(Login, Valid()) })
  check(login: Login): object {
    return { id: login.id };
  }
}

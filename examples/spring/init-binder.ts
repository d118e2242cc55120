// A validator in Spring's style, added by @InitBinder. It shares the BindingResult with the constraints.
import {
  type BindingResult,
  type Class,
  Controller,
  type DataBinder,
  Email,
  Field,
  InitBinder,
  NotNull,
  Params,
  PostMapping,
  RequestBody,
  type TargetValidator,
  Valid,
} from 'bindwell';

class User {
  @Field(String) @NotNull() name!: string;
  @Email() email?: string;
}

class UserValidator implements TargetValidator<User> {
  supports(type: Class): boolean {
    return type === User;
  }

  // It runs even if a constraint has failed, so a field may be missing.
  validate(user: User, errors: BindingResult<User>): void {
    if (!errors.hasFieldErrors('name') && user.name.length < 4) {
      errors.rejectValue('name', 'name.tooShort', ['name', 4], 'The {0} needs {1} characters');
    }
  }
}

@Controller('/spring/members', { tags: ['From Spring'] })
export class MemberController {
  @InitBinder()
  init(binder: DataBinder): void {
    binder.addValidators(new UserValidator());
  }

  @PostMapping('/', { status: 201, summary: 'Check a member with an added validator' })
  @Params({ user: RequestBody(User, Valid()) })
  create(user: User): User {
    return user;
  }
}

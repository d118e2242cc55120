// One nested class, bound from a form and from JSON, under Valid and under Validated(group).
import {
  Controller,
  Default,
  Field,
  Int,
  Length,
  Min,
  ModelAttribute,
  NotBlank,
  NotNull,
  Params,
  PostMapping,
  RequestBody,
  Valid,
  Validated,
  group,
} from 'bindwell';

// Without `extends`, Validated(Create) would skip the rules that name no group.
const Create = group('Create', { extends: [Default] });

class Profile {
  @NotBlank() city!: string;
  @Field(Int) @NotNull({ groups: [Create] }) @Min(18) age?: number;
}

class User {
  @NotBlank() @Length({ min: 4, groups: [Create] }) name!: string;
  @Field(Profile) @Valid() @NotNull() profile!: Profile;
}

@Controller('/spring/users', { tags: ['From Spring'] })
export class UserController {
  @PostMapping('/form', { summary: 'Bind a user from a form' })
  @Params({ user: ModelAttribute(User, Valid()) })
  fromForm(user: User): User {
    return user;
  }

  @PostMapping('/json', { summary: 'Bind a user from JSON' })
  @Params({ user: RequestBody(User, Valid()) })
  fromJson(user: User): User {
    return user;
  }

  @PostMapping('/form/create', { status: 201, summary: 'Create a user from a form' })
  @Params({ user: ModelAttribute(User, Validated(Create)) })
  createFromForm(user: User): User {
    return user;
  }

  @PostMapping('/json/create', { status: 201, summary: 'Create a user from JSON' })
  @Params({ user: RequestBody(User, Validated(Create)) })
  createFromJson(user: User): User {
    return user;
  }
}

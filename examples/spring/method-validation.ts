// Rules on a service's methods. Run it with: npx tsx examples/spring/method-validation.ts
import { ConstraintViolationError, Min, NotBlank, NotEmpty, NotNull, Params, Valid, Validated } from 'bindwell';

class User {
  @NotBlank() name = '';
}

@Validated()
class HelloService {
  @Params({ id: [NotNull(), Min(10)], name: NotNull() })
  @NotEmpty()
  hello(id: number, name: string | null): string {
    return name ? `Hello, ${name} (${id})` : '';
  }

  @Params({ user: Valid() })
  save(user: User): User {
    return user;
  }

  // Spring's proxy would not see this call.
  saveNobody(): User {
    return this.save(new User());
  }
}

const service = new HelloService();
const calls = [
  () => service.hello(10, 'Ada'),
  () => service.hello(1, null),
  () => service.hello(10, ''),
  () => service.saveNobody(),
];

for (const call of calls) {
  try {
    console.log(call());
  } catch (error) {
    if (!(error instanceof ConstraintViolationError)) throw error;
    console.log(`Refused: ${error.message}`);
  }
}

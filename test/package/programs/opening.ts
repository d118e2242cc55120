import express from 'express';
import {
  BindingResultOf,
  Field,
  Int,
  Length,
  Min,
  ModelAttribute,
  NotBlank,
  NotNull,
  Params,
  RequestBody,
  Valid,
  Validated,
} from 'bindwell';
import { bind } from 'bindwell/express';

class UserInfo {
  @NotBlank() gender!: string;
  @Field(Int) @NotNull() @Min(0) age!: number;
}
class User {
  @NotNull() @Length({ min: 4, message: 'needs {min} characters' }) userName!: string;
  @Field(UserInfo) @Valid() @NotNull() userInfo!: UserInfo;
}

@Validated()
class Greeter {
  @Params({ name: NotBlank() })
  async greet(name: string) {
    return name;
  }
}

const app = express();
app.post('/users', bind({ user: RequestBody(User, Valid()) }), (_req, res) => {
  res.status(201).json(res.locals.args.user.userInfo.age + 1);
});
app.post('/form', bind({ user: ModelAttribute(User, Valid()), result: BindingResultOf('user') }), (_req, res) => {
  const { user, result } = res.locals.args;
  res.json(result.hasErrors() ? result.fieldErrors.map((error) => error.field) : user);
});

const server = app.listen(0, '127.0.0.1', async () => {
  const post = async (path: string, type: string, body: string) => {
    const url = `http://127.0.0.1:${(server.address() as { port: number }).port}${path}`;
    return (await fetch(url, { method: 'POST', headers: { 'content-type': type }, body })).json() as Promise<{
      errors: { message: string }[];
    }>;
  };
  const answers = [
    await post('/users', 'application/json', '{"userName":"anna","userInfo":{"gender":"f","age":"30"}}'),
    (await post('/users', 'application/json', '{"userName":"al"}')).errors.map(({ message }) => message),
    await post('/form', 'application/x-www-form-urlencoded', 'userName=anna&userInfo.age=x'),
    await new Greeter().greet('').catch((error: Error) => error.message),
  ];
  console.log(JSON.stringify(answers));
  server.close();
  server.closeAllConnections();
});

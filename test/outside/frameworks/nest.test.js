import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ADA, createProject, post, recipe, tsconfig } from './project.js';

const MAIN = `
import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { MoreController } from './more.controller.js';
import { UsersController } from './users.controller.js';

@Module({ controllers: [UsersController, MoreController] })
class App {}

const app = await NestFactory.create(App, { logger: ['error'] });
SwaggerModule.setup('api', app, SwaggerModule.createDocument(app, new DocumentBuilder().build()));
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());`;

const TRAPS = `
import * as nest from '@nestjs/common';
import { NotNull, standardSchema } from 'bindwell';
import { User } from './user.js';

const Deny = { canActivate: () => false };

@nest.Controller()
export class MoreController {
  @nest.Post('stock-pipe') stock(@nest.Body(nest.ValidationPipe) user: User) { return user; }

  @nest.Post('serialized')
  @nest.UseInterceptors(nest.StandardSchemaSerializerInterceptor)
  @nest.SerializeOptions({ schema: standardSchema(User) })
  serialized(@nest.Body() user: object) { return user; }

  @nest.UseGuards(Deny) @NotNull() @nest.Get('a') a() { return 'open'; }
  @NotNull() @nest.UseGuards(Deny) @nest.Get('b') b() { return 'open'; }
  @nest.Get('c') @NotNull() @nest.UseGuards(Deny) c() { return 'open'; }
}`;

const BRIDGED_USER = `
import 'bindwell/class-validator';
import { Exclude } from 'class-transformer';
import { IsEmail, IsInt, IsNotEmpty, IsOptional, IsString, Min, MinLength } from 'class-validator';

export class User {
  @IsString() @IsNotEmpty() name!: string;
  @IsInt() @Min(18) age!: number;
  @IsEmail() @IsOptional() email?: string;
  @IsString() @MinLength(8) @Exclude({ toPlainOnly: true }) password!: string;
}`;

const NESTS_MAPPED_TYPE = `
import { Body, Controller, Post, StandardSchemaValidationPipe } from '@nestjs/common';
import { PartialType } from '@nestjs/swagger';
import { standardSchema } from 'bindwell';
import { User } from './user.js';

class UserPatch extends PartialType(User) {}

@Controller()
export class MoreController {
  @Post('patch')
  patch(@Body({ schema: standardSchema(UserPatch), pipes: [StandardSchemaValidationPipe] }) patch: UserPatch) { return patch; }
}`;

async function serve(t, title, user, more) {
  const project = createProject(title, ['users.controller.ts'], {
    'user.ts': user,
    'more.controller.ts': more,
    'main.ts': MAIN,
    'tsconfig.json': tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
  });
  await project.run('tsc');
  const url = await project.start(t, 'node out/main.js');

  await t.test('a body binds, and its password and unknown keys are not sent back', async () => {
    assert.deepEqual(await post(`${url}/users`, { ...ADA, role: 'admin' }), [201, { name: 'Ada', age: 36 }]);
  });

  await t.test('an invalid body is a 400 that names its fields', async () => {
    const [status, { message }] = await post(`${url}/users`, { ...ADA, age: 17, email: 'ada' });
    assert.deepEqual([status, message.map((text) => text.split(':')[0]).sort()], [400, ['age', 'email']]);
  });

  await t.test('a query is converted and checked', async () => {
    assert.deepEqual(await (await fetch(`${url}/users?age=20`)).json(), { age: 20 });
    assert.equal((await fetch(`${url}/users?age=2`)).status, 400);
  });

  await t.test('Swagger shows the body, the query and the response', async () => {
    const { post: create, get: search } = (await (await fetch(`${url}/api-json`)).json()).paths['/users'];
    const body = create.requestBody.content['application/json'].schema;
    assert.deepEqual(body.required, ['name', 'age', 'password']);
    assert.deepEqual([body.properties.age.type, body.properties.age.minimum], ['integer', 18]);
    assert.equal(body.properties.password.minLength, 8);
    const response = create.responses[201].content['application/json'].schema;
    assert.deepEqual(Object.keys(response.properties), ['name', 'age', 'email']);
    assert.deepEqual(
      search.parameters.map(({ name, required, schema }) => [name, required, schema.minimum]),
      [['age', true, 18]],
    );
  });
  return url;
}

test("Nest, with bindwell's classes", async (t) => {
  const url = await serve(t, 'nest', recipe('user.ts'), TRAPS);

  await t.test("as the manual warns, Nest's stock pipe checks nothing and its serializer hides nothing", async () => {
    assert.deepEqual(await post(`${url}/stock-pipe`, { age: 2 }), [201, { age: 2 }]);
    assert.deepEqual(await post(`${url}/serialized`, ADA), [201, ADA]);
  });

  await t.test('a rule on a method keeps its route and its guard, in any order', async () => {
    for (const path of ['a', 'b', 'c']) assert.equal((await fetch(`${url}/${path}`)).status, 403);
  });
});

test("Nest, with class-validator's classes", async (t) => {
  const url = await serve(t, 'nest-bridge', BRIDGED_USER, NESTS_MAPPED_TYPE);

  await t.test("Nest's own PartialType keeps the rules, and Swagger shows them", async () => {
    assert.deepEqual(await post(`${url}/patch`, { age: 20 }), [201, { age: 20 }]);
    assert.equal((await post(`${url}/patch`, { age: 2 }))[0], 400);
    const { requestBody } = (await (await fetch(`${url}/api-json`)).json()).paths['/patch'].post;
    assert.equal(requestBody.content['application/json'].schema.properties.age.minimum, 18);
  });
});

test("Nest's PartialType of a class with bindwell's rules gets a warning, since it has lost them", async () => {
  const project = createProject('nest-mapped', ['user.ts'], {
    'more.controller.ts': NESTS_MAPPED_TYPE,
    'tsconfig.json': tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
  });
  const printed = await project.run('tsc && node out/more.controller.js').catch(({ message }) => message);
  assert.match(printed, /UserPatch[^]*PartialType/);
});

import 'reflect-metadata';
import 'bindwell/class-validator';
import { Exclude, Expose, Transform, Type, instanceToPlain } from 'class-transformer';
import { IsEmail, IsIn, IsInt, IsOptional, IsString, ValidateNested, validateSync } from 'class-validator';
import { IntersectionType, OmitType, PartialType, PickType, Valid, Validated, createBinder, toPlain } from 'bindwell';
import { expect, test } from 'vitest';
import { brief } from '../support/outcomes.js';

class Address {
  @IsString() city: string;
}
class Person {
  @Transform(({ value }) => `${value}.co`) @IsEmail() email: string;
}
class User extends Person {
  @Transform(({ value }) => `${value}m`) declare email: string;
  @Expose({ name: 'page_size' }) @IsInt() size = 10;
  @IsOptional() @Type(() => Address) @ValidateNested() address: Address;
  @IsOptional({ groups: ['admin'] }) @IsIn(['editor'], { groups: ['admin'] }) role: string;
  @Exclude({ toPlainOnly: true }) @IsOptional() @IsString() password: string;
}
const bind = (type, sent, marker = Valid()) => createBinder(type, marker)(sent);

test('PickType keeps the rules, names and defaults of its fields, and binds no others', () => {
  class Paging extends PickType(User, ['size']) {}
  expect(bind(Paging, { page_size: '5', email: 'a@b' }).throwIfErrors()).toEqual({ size: 5 });
  expect(bind(Paging, {}).throwIfErrors()).toEqual({ size: 10 });
  expect(brief(bind(Paging, { page_size: null }))).toEqual(['page_size isInt']);
});

test('OmitType keeps inherited rules, and transforms in their order', () => {
  class SignUp extends OmitType(User, ['role']) {}
  expect(bind(SignUp, { email: 'a@b', role: 'editor' }).throwIfErrors()).toEqual({ email: 'a@b.com', size: 10 });
  expect(brief(bind(SignUp, {}))).toEqual(['email isEmail']);
});

test('PartialType lets each field be absent, and checks what is sent in full', () => {
  class Patch extends PartialType(User) {}
  expect(bind(Patch, {}).throwIfErrors()).toEqual({});
  expect(bind(Patch, { page_size: '5' }).throwIfErrors()).toEqual({ size: 5 });
  expect(brief(bind(Patch, { page_size: null, address: {} }))).toEqual(['page_size isInt', 'address.city isString']);
});

test('PartialType puts no field on the whitelist of another group', () => {
  class Patch extends PartialType(User) {}
  expect(bind(Patch, { role: 'root' }, Validated('user')).throwIfErrors()).toEqual({});
  expect(bind(Patch, {}, Validated('admin')).throwIfErrors()).toEqual({});
  expect(brief(bind(Patch, { role: 'root' }, Validated('admin')))).toEqual(['role isIn']);
});

test('IntersectionType has the rules of both classes', () => {
  class Both extends IntersectionType(Address, PickType(User, ['email'])) {}
  expect(brief(bind(Both, {}))).toEqual(['city isString', 'email isEmail']);
});

test("the other libraries' own functions see the copies", () => {
  class Login extends PickType(User, ['email', 'password']) {}
  const login = Object.assign(new Login(), { password: 'secret' });
  expect(validateSync(login).map(({ property }) => property)).toEqual(['email']);
  expect([instanceToPlain(login), toPlain(login)]).toEqual([{}, {}]);
});

test('what @Exclude hides on a whole class stays hidden', () => {
  @Exclude()
  class Account {
    @Expose() @IsString() name: string;
    @IsOptional() hash: string;
  }
  class Patch extends PartialType(Account) {}
  expect(bind(Patch, { name: 'a', hash: 'b' }).target).toEqual({ name: 'a' });
  expect(toPlain(Object.assign(new Patch(), { name: 'a', hash: 'b' }))).toEqual({ name: 'a' });
});

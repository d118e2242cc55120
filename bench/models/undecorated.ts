import {
  AssertTrue,
  Email,
  Field,
  Int,
  Length,
  ListOf,
  Max,
  Min,
  NotEmpty,
  NotNull,
  Pattern,
  Positive,
  Valid,
  defineModel,
} from 'bindwell';
import { USER_NAME } from '../workloads.js';

/** New rules at each call, as each class of an application has its own. */
export const signUpMembers = () => ({
  userName: [NotNull(), Pattern(USER_NAME)],
  email: [NotNull(), Email()],
  password: [NotNull(), Length({ min: 8, max: 64 })],
  displayName: [NotNull(), Length({ min: 1, max: 50 })],
  age: [Field(Int), NotNull(), Min(18), Max(150)],
  terms: [NotNull(), AssertTrue()],
});

export class SignUp {}
defineModel(SignUp, signUpMembers());

class Customer {}
defineModel(Customer, { name: [NotNull(), Length({ min: 1, max: 80 })], email: [NotNull(), Email()] });

class Line {}
defineModel(Line, {
  sku: [NotNull(), Length({ min: 1, max: 32 })],
  quantity: [Field(Int), NotNull(), Min(1), Max(999)],
  price: [Field(Number), NotNull(), Positive()],
});

export class Order {}
defineModel(Order, {
  reference: [NotNull(), Length({ min: 1, max: 40 })],
  customer: [Field(Customer), NotNull(), Valid()],
  lines: [Field(ListOf(Line)), NotEmpty(), Valid()],
});

import { AssertTrue, Email, Int, Length, ListOf, Max, Min, Model, NotEmpty, Pattern, Positive, Valid } from 'bindwell';
import { USER_NAME } from '../workloads.js';

export class SignUp extends Model({
  userName: [String, Pattern(USER_NAME)],
  email: [String, Email()],
  password: [String, Length({ min: 8, max: 64 })],
  displayName: [String, Length({ min: 1, max: 50 })],
  age: [Int, Min(18), Max(150)],
  terms: [Boolean, AssertTrue()],
}) {}

class Customer extends Model({ name: [String, Length({ min: 1, max: 80 })], email: [String, Email()] }) {}

class Line extends Model({
  sku: [String, Length({ min: 1, max: 32 })],
  quantity: [Int, Min(1), Max(999)],
  price: [Number, Positive()],
}) {}

export class Order extends Model({
  reference: [String, Length({ min: 1, max: 40 })],
  customer: [Customer, Valid()],
  lines: [ListOf(Line), NotEmpty(), Valid()],
}) {}

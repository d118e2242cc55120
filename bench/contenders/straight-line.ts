// Code for just these rules and inputs, which builds the same instances: the floor for any library.
import { type Contender, type Found, USER_NAME } from '../workloads.js';

type Input = Record<string, unknown>;

const EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-zA-Z\d]+(?:-+[a-zA-Z\d]+)*\.)+[a-zA-Z]+$/;

const isText = (value: unknown, min: number, max: number): boolean =>
  typeof value === 'string' && value.length >= min && value.length <= max;
const isWhole = (value: unknown, min: number, max: number): boolean =>
  Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max;
const isEmail = (value: unknown): boolean => typeof value === 'string' && EMAIL.test(value);
const wrong = (path: string): Found => ({ path, message: 'is not valid' });

class SignUp {
  userName: unknown;
  email: unknown;
  password: unknown;
  displayName: unknown;
  age: unknown;
  terms: unknown;
}

class Customer {
  name: unknown;
  email: unknown;
}

class Line {
  sku: unknown;
  quantity: unknown;
  price: unknown;
}

class Order {
  reference: unknown;
  customer: Customer | undefined;
  lines: Line[] | undefined;
}

class Query {
  page = 0;
  size = 0;
  minPrice = 0;
  maxPrice = 0;
  inStock = false;
}

function signUp(input: Input): object {
  const errors: Found[] = [];
  const bean = new SignUp();
  bean.userName = input.userName;
  if (typeof bean.userName !== 'string' || !USER_NAME.test(bean.userName)) errors.push(wrong('userName'));
  if (!isEmail((bean.email = input.email))) errors.push(wrong('email'));
  if (!isText((bean.password = input.password), 8, 64)) errors.push(wrong('password'));
  if (!isText((bean.displayName = input.displayName), 1, 50)) errors.push(wrong('displayName'));
  if (!isWhole((bean.age = input.age), 18, 150)) errors.push(wrong('age'));
  if ((bean.terms = input.terms) !== true) errors.push(wrong('terms'));
  return errors.length > 0 ? errors : bean;
}

function line(input: Input, index: number, errors: Found[]): Line {
  const bean = new Line();
  if (!isText((bean.sku = input.sku), 1, 32)) errors.push(wrong(`lines[${index}].sku`));
  if (!isWhole((bean.quantity = input.quantity), 1, 999)) errors.push(wrong(`lines[${index}].quantity`));
  bean.price = input.price;
  if (typeof bean.price !== 'number' || !(bean.price > 0)) errors.push(wrong(`lines[${index}].price`));
  return bean;
}

function order(input: Input): object {
  const errors: Found[] = [];
  const bean = new Order();
  const { customer, lines } = input;
  if (!isText((bean.reference = input.reference), 1, 40)) errors.push(wrong('reference'));
  if (typeof customer === 'object' && customer !== null) {
    bean.customer = new Customer();
    if (!isText((bean.customer.name = (customer as Input).name), 1, 80)) errors.push(wrong('customer.name'));
    if (!isEmail((bean.customer.email = (customer as Input).email))) errors.push(wrong('customer.email'));
  } else errors.push(wrong('customer'));
  if (Array.isArray(lines) && lines.length > 0)
    bean.lines = lines.map((item: Input, index) => line(item, index, errors));
  else errors.push(wrong('lines'));
  return errors.length > 0 ? errors : bean;
}

function query(input: Input): object {
  const errors: Found[] = [];
  const bean = new Query();
  if (!isWhole((bean.page = Number(input.page)), 1, Infinity)) errors.push(wrong('page'));
  if (!isWhole((bean.size = Number(input.size)), 1, 100)) errors.push(wrong('size'));
  if (!((bean.minPrice = Number(input.minPrice)) >= 0)) errors.push(wrong('minPrice'));
  if (!((bean.maxPrice = Number(input.maxPrice)) >= 0)) errors.push(wrong('maxPrice'));
  bean.inStock = input.inStock === 'true';
  if (!bean.inStock && input.inStock !== 'false') errors.push(wrong('inStock'));
  return errors.length > 0 ? errors : bean;
}

export const straightLine = { signUp, order, query } as Contender;

import 'reflect-metadata';
import { Transform, Type, plainToInstance } from 'class-transformer';
import {
  ArrayNotEmpty,
  Equals,
  IsBoolean,
  IsDefined,
  IsEmail,
  IsInt,
  IsNumber,
  IsPositive,
  Length,
  Matches,
  Max,
  Min,
  ValidateNested,
  type ValidationError,
  validateSync,
} from 'class-validator';
import { type Check, type Contender, type Found, USER_NAME } from '../workloads.js';

class SignUp {
  @Matches(USER_NAME) userName!: string;
  @IsEmail() email!: string;
  @Length(8, 64) password!: string;
  @Length(1, 50) displayName!: string;
  @IsInt() @Min(18) @Max(150) age!: number;
  @Equals(true) terms!: boolean;
}

class Customer {
  @Length(1, 80) name!: string;
  @IsEmail() email!: string;
}

class Line {
  @Length(1, 32) sku!: string;
  @IsInt() @Min(1) @Max(999) quantity!: number;
  @IsPositive() price!: number;
}

class Order {
  @Length(1, 40) reference!: string;
  @Type(() => Customer) @IsDefined() @ValidateNested() customer!: Customer;
  @Type(() => Line) @ArrayNotEmpty() @ValidateNested() lines!: Line[];
}

class Query {
  @Type(() => Number) @IsInt() @Min(1) page!: number;
  @Type(() => Number) @IsInt() @Min(1) @Max(100) size!: number;
  @Type(() => Number) @IsNumber() @Min(0) minPrice!: number;
  @Type(() => Number) @IsNumber() @Min(0) maxPrice!: number;
  @Transform(({ value }) => (value === 'true' ? true : value === 'false' ? false : value))
  @IsBoolean()
  inStock!: boolean;
}

const flatten = (errors: readonly ValidationError[], parent: string): Found[] =>
  errors.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.values(constraints).map((message) => ({ path: parent + property, message })),
    ...flatten(children, `${parent}${property}.`),
  ]);

const check =
  (type: new () => object): Check =>
  (input) => {
    const instance = plainToInstance(type, input);
    const errors = validateSync(instance, { whitelist: true });
    return errors.length > 0 ? flatten(errors, '') : instance;
  };

export const contender: Contender = { signUp: check(SignUp), order: check(Order), query: check(Query) };

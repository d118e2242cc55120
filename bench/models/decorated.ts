// Built three times: by tsc with standard decorators, by tsc with legacy ones, and by esbuild.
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
  Params,
  Pattern,
  Positive,
  Valid,
  Validated,
} from 'bindwell';
import { USER_NAME } from '../workloads.js';

export class SignUp {
  @NotNull() @Pattern(USER_NAME) userName!: string;
  @NotNull() @Email() email!: string;
  @NotNull() @Length({ min: 8, max: 64 }) password!: string;
  @NotNull() @Length({ min: 1, max: 50 }) displayName!: string;
  @Field(Int) @NotNull() @Min(18) @Max(150) age!: number;
  @NotNull() @AssertTrue() terms!: boolean;
}

export class Customer {
  @NotNull() @Length({ min: 1, max: 80 }) name!: string;
  @NotNull() @Email() email!: string;
}

class Line {
  @NotNull() @Length({ min: 1, max: 32 }) sku!: string;
  @Field(Int) @NotNull() @Min(1) @Max(999) quantity!: number;
  @Field(Number) @NotNull() @Positive() price!: number;
}

export class Order {
  @NotNull() @Length({ min: 1, max: 40 }) reference!: string;
  @Field(Customer) @NotNull() @Valid() customer!: Customer;
  @Field(ListOf(Line)) @NotEmpty() @Valid() lines!: Line[];
}

export class Query {
  @Field(Int) @NotNull() @Min(1) page!: number;
  @Field(Int) @NotNull() @Min(1) @Max(100) size!: number;
  @Field(Number) @NotNull() @Min(0) minPrice!: number;
  @Field(Number) @NotNull() @Min(0) maxPrice!: number;
  @Field(Boolean) @NotNull() inStock!: boolean;
}

@Validated()
export class Greeter {
  @Params({ id: Min(0), name: NotNull() })
  greet(id: number, name: string): number {
    return id + name.length;
  }
}

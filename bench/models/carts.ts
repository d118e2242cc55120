import { Decimal, Field, Int, Length, ListOf, Max, Min, NotEmpty, NotNull, Pattern, Positive, Valid } from 'bindwell';
import { SKU } from '../workloads.js';
import { Customer } from './decorated.js';

class Line {
  @NotNull() @Pattern(SKU) sku!: string;
  @Field(Int) @NotNull() @Min(1) @Max(999) quantity!: number;
  @Field(Number) @NotNull() @Positive() price!: number;
}

export class Cart {
  @NotNull() @Length({ min: 1, max: 40 }) reference!: string;
  @Field(Customer) @NotNull() @Valid() customer!: Customer;
  @Field(ListOf(Line)) @NotEmpty() @Valid() lines!: Line[];
}

class ExactLine {
  @NotNull() @Pattern(SKU) sku!: string;
  @Field(Int) @NotNull() @Min(1) @Max(999) quantity!: number;
  @Field(Decimal) @NotNull() @Positive() price!: string;
}

export class ExactCart {
  @NotNull() @Length({ min: 1, max: 40 }) reference!: string;
  @Field(Customer) @NotNull() @Valid() customer!: Customer;
  @Field(ListOf(ExactLine)) @NotEmpty() @Valid() lines!: ExactLine[];
}

class StaffLine {
  @NotNull() @Pattern(SKU) sku!: string;
  @Field(Int) @NotNull() @Min(1) @Max(999) quantity!: number;
  @Field(Number) @NotNull() @Positive() price!: number;
  @Field(Number) discount?: number;
}

/** A cart with fields that a customer must not set. */
export class StaffCart {
  @NotNull() @Length({ min: 1, max: 40 }) reference!: string;
  @Field(Customer) @NotNull() @Valid() customer!: Customer;
  @Field(ListOf(StaffLine)) @NotEmpty() @Valid() lines!: StaffLine[];
  @Field(Boolean) approved?: boolean;
}

export const STAFF_FIELDS = ['approved', 'lines[*].discount'];

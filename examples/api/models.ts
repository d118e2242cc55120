import { EnumOf, Field, Int, Length, Max, Min, NotBlank, NotNull, Valid } from 'bindwell';

export class UserInfo {
  @NotBlank() gender!: string;
  @Field(Int) @NotNull() @Min(0) age!: number;
}

export class User {
  @NotNull() @Length({ min: 4, message: 'needs {min} characters' }) userName!: string;
  @Field(UserInfo) @Valid() @NotNull() userInfo!: UserInfo;
}

export class Paging {
  @Field(Int) @Min(1) page = 1;
  @Field(Int, { name: 'page_size' }) @Min(1) @Max(100) pageSize = 20;
  @Field(EnumOf(['asc', 'desc'])) order: 'asc' | 'desc' = 'asc';
}

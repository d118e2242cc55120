import {
  AssertTrue,
  Email,
  EnumOf,
  Field,
  FileSize,
  FileType,
  Length,
  ListOf,
  LocalDate,
  NotBlank,
  NotEmpty,
  NotNull,
  Past,
} from 'bindwell';

export const topics = ['express', 'koa', 'spring', 'openapi'] as const;

/** Checked by the server, and, bundled, by the page. */
export class SignUp {
  @Field(String, { trim: true }) @NotBlank() @Length({ max: 40 }) name!: string;
  @Field(String, { trim: true }) @NotBlank() @Email() email!: string;
  @Field(LocalDate) @NotNull() @Past() birthday!: string;
  @Field(ListOf(EnumOf(topics))) @NotEmpty() topics: (typeof topics)[number][] = [];
  @FileType('image/*') @FileSize(1_000_000) picture?: File;
  @AssertTrue() terms = false;
}

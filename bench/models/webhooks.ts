// What a receiver of GitHub's webhooks might want of two events. Most of each payload is dropped.
import {
  Email,
  EnumOf,
  Field,
  Int,
  ListOf,
  NotEmpty,
  NotNull,
  Pattern,
  Positive,
  PositiveOrZero,
  Url,
  Valid,
} from 'bindwell';

export const [SHA, COLOUR, REF] = [/^[0-9a-f]{40}$/, /^[0-9a-fA-F]{6}$/, /^refs\/.+$/];
export const ACCOUNT_TYPES = ['User', 'Organization', 'Bot'] as const;
export const STATES = ['open', 'closed'] as const;

class Entity {
  @Field(Int) @NotNull() @Positive() id!: number;
}

class Account extends Entity {
  @Field(String) @NotEmpty() login!: string;
  @Field(EnumOf(ACCOUNT_TYPES)) @NotNull() type!: string;
  @Field(Boolean) @NotNull() site_admin!: boolean;
}

class Repository extends Entity {
  @Field(String) @NotEmpty() full_name!: string;
  @Field(Boolean) @NotNull() private!: boolean;
  @Field(String) description?: string | null;
  @Field(Account) @Valid() @NotNull() owner!: Account;
  @Field(Date) @NotNull() updated_at!: Date;
  @Field(ListOf(String)) topics?: string[];
}

class Label extends Entity {
  @Field(String) @NotEmpty() name!: string;
  @NotNull() @Pattern(COLOUR) color!: string;
}

class Milestone extends Entity {
  @Field(String) @NotEmpty() title!: string;
  @Field(Date) due_on?: Date | null;
}

class Issue extends Entity {
  @Field(Int) @NotNull() @Positive() number!: number;
  @Field(String) @NotEmpty() title!: string;
  @Field(String) body?: string | null;
  @Field(EnumOf(STATES)) state?: string;
  @NotNull() @Url() html_url!: string;
  @Field(Account) @Valid() @NotNull() user!: Account;
  @Field(ListOf(Label)) @Valid() labels?: Label[];
  @Field(ListOf(Account)) @Valid() @NotNull() assignees!: Account[];
  @Field(Milestone) @Valid() milestone?: Milestone | null;
  @Field(Int) @NotNull() @PositiveOrZero() comments!: number;
  @Field(Date) @NotNull() created_at!: Date;
  @Field(Date) closed_at?: Date | null;
}

class RepositoryEvent {
  @Field(Repository) @Valid() @NotNull() repository!: Repository;
  @Field(Account) @Valid() @NotNull() sender!: Account;
}

export class IssuesEvent extends RepositoryEvent {
  @Field(String) @NotEmpty() action!: string;
  @Field(Issue) @Valid() @NotNull() issue!: Issue;
}

class Committer {
  @Field(String) @NotEmpty() name!: string;
  @Email() email?: string | null;
}

class Commit {
  @NotNull() @Pattern(SHA) id!: string;
  @Field(String) @NotNull() message!: string;
  @Field(Date) @NotNull() timestamp!: Date;
  @Field(Committer) @Valid() @NotNull() author!: Committer;
  @Field(ListOf(String)) @NotNull() added!: string[];
  @Field(ListOf(String)) @NotNull() removed!: string[];
  @Field(ListOf(String)) @NotNull() modified!: string[];
}

export class PushEvent extends RepositoryEvent {
  @NotNull() @Pattern(REF) ref!: string;
  @NotNull() @Pattern(SHA) before!: string;
  @NotNull() @Pattern(SHA) after!: string;
  @Field(Boolean) @NotNull() forced!: boolean;
  @Field(ListOf(Commit)) @Valid() @NotNull() commits!: Commit[];
  @Field(Commit) @Valid() head_commit?: Commit | null;
  @Field(Committer) @Valid() @NotNull() pusher!: Committer;
}

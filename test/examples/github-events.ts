import {
  Email,
  EnumOf,
  Field,
  Int,
  ListOf,
  NotBlank,
  NotNull,
  Pattern,
  Positive,
  PositiveOrZero,
  Url,
  Valid,
} from 'bindwell';

const Sha = Pattern(/[0-9a-f]{40}/);
const State = EnumOf(['open', 'closed']);

class Entity {
  @Field(Int) @NotNull() @Positive() id!: number;
}

export class Account extends Entity {
  @NotBlank() login!: string;
  @Field(EnumOf(['User', 'Organization', 'Bot'])) @NotNull() type!: 'User' | 'Organization' | 'Bot';
  @Field(Boolean, { name: 'site_admin' }) siteAdmin = false;
}

export class Repository extends Entity {
  @Field(String, { name: 'full_name' }) @NotBlank() fullName!: string;
  @Field(Boolean) @NotNull() private!: boolean;
  @Field(String) description?: string | null;
  @Field(Account) @Valid() @NotNull() owner!: Account;
  // GitHub sends ISO text in most events, and seconds since 1970 in a push.
  @Field(Date, { name: 'created_at' }) @NotNull() createdAt!: Date;
  @Field(ListOf(String)) topics: string[] = [];
}

export class Label extends Entity {
  @NotBlank() name!: string;
  @Pattern(/[0-9a-f]{6}/i) color!: string;
}

export class Milestone extends Entity {
  @NotBlank() title!: string;
  @Field(State) state!: 'open' | 'closed';
  @Field(Date, { name: 'due_on' }) dueOn?: Date | null;
}

export class Issue extends Entity {
  @Field(Int) @NotNull() @Positive() number!: number;
  @NotBlank() title!: string;
  @Field(String) body?: string | null;
  @Field(State) state?: 'open' | 'closed';
  @Field(String, { name: 'html_url' }) @Url() htmlUrl!: string;
  @Field(Account) @Valid() @NotNull() user!: Account;
  @Field(ListOf(Label)) @Valid() labels: Label[] = [];
  @Field(ListOf(Account)) @Valid() assignees: Account[] = [];
  @Field(Milestone) @Valid() milestone?: Milestone | null;
  @Field(Int) @PositiveOrZero() comments = 0;
  @Field(Date, { name: 'created_at' }) @NotNull() createdAt!: Date;
  @Field(Date, { name: 'closed_at' }) closedAt?: Date | null;
}

class RepositoryEvent {
  @Field(Repository) @Valid() @NotNull() repository!: Repository;
  @Field(Account) @Valid() @NotNull() sender!: Account;
}

// prettier-ignore
const actions = [
  'assigned', 'closed', 'deleted', 'demilestoned', 'edited', 'labeled', 'locked', 'milestoned',
  'opened', 'pinned', 'reopened', 'transferred', 'unassigned', 'unlabeled', 'unlocked', 'unpinned',
] as const;

export class IssuesEvent extends RepositoryEvent {
  @Field(EnumOf(actions)) @NotNull() action!: (typeof actions)[number];
  @Field(Issue) @Valid() @NotNull() issue!: Issue;
}

export class Committer {
  @NotBlank() name!: string;
  @Email() email?: string | null;
}

export class Commit {
  @NotNull() @Sha id!: string;
  @Field(String) @NotNull() message!: string;
  @Field(Date) @NotNull() timestamp!: Date;
  @Field(Committer) @Valid() @NotNull() author!: Committer;
  @Field(ListOf(String, NotBlank())) added: string[] = [];
  @Field(ListOf(String, NotBlank())) removed: string[] = [];
  @Field(ListOf(String, NotBlank())) modified: string[] = [];
}

export class PushEvent extends RepositoryEvent {
  @NotNull() @Pattern(/refs\/.+/) ref!: string;
  @NotNull() @Sha before!: string;
  @NotNull() @Sha after!: string;
  @Field(Boolean) forced = false;
  @Field(ListOf(Commit)) @Valid() @NotNull() commits!: Commit[];
  @Field(Commit, { name: 'head_commit' }) @Valid() headCommit?: Commit | null;
  @Field(Committer) @Valid() @NotNull() pusher!: Committer;
}

import 'reflect-metadata';
import {
  Collection,
  Embeddable,
  Embedded,
  Entity,
  ManyToMany,
  ManyToOne,
  MikroORM,
  PrimaryKey,
  Property,
} from '@mikro-orm/postgresql';
import type { Ref } from '@mikro-orm/postgresql';
import { Field, Int, NotBlank } from 'bindwell';
import { byId } from './lookups.js';

@Entity()
export class Author {
  @PrimaryKey() id!: number;
  @Property() @NotBlank() name!: string;
  @Property({ nullable: true }) @Field(String, { writeOnly: true }) password?: string;
}

@Entity()
export class Tag {
  @PrimaryKey() id!: number;
  @Property() name!: string;
}

@Entity()
export class Book {
  @PrimaryKey() id!: number;
  @Property() title!: string;
  @Property({ type: 'decimal', scale: 2 }) price!: string;
  @Property({ type: 'date' }) published!: string;
  @Property() checked!: Date;
  @Property({ type: 'json' }) settings!: object;
  @Property({ type: 'text', nullable: true }) secret!: string | null;
  @ManyToOne(() => Author) author!: Author;
  @ManyToMany({ entity: () => Tag, pivotTable: 'book_tag' }) tags = new Collection<Tag>(this);
}

@Embeddable()
export class Layout {
  @Property() theme!: string;
  @Property() columns!: number;
  @Property() plan!: string;
}

/** The same table, with an embeddable, and its author behind a `Ref`. */
@Entity({ tableName: 'book' })
export class RefBook {
  @PrimaryKey() id!: number;
  @Property() title!: string;
  @ManyToOne(() => Author, { ref: true }) author!: Ref<Author>;
  @Embedded(() => Layout, { object: true }) settings!: Layout;
}

export const orm = await MikroORM.init({
  clientUrl: process.env.DATABASE_URL,
  entities: [Author, Tag, Book, Layout, RefBook],
  discovery: { checkDuplicateTableNames: false },
  ensureDatabase: false,
});

export const Id = Int;
export const AuthorById = byId('Author', (id) => orm.em.findOne(Author, Number(id)));
export const TagById = byId('Tag', (id) => orm.em.findOne(Tag, Number(id)));

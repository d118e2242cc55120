import 'reflect-metadata';
import { Field, Int, NotBlank } from 'bindwell';
import { Decimal } from 'decimal.js';
import { Column, DataSource, Entity, JoinColumn, JoinTable, ManyToMany, ManyToOne } from 'typeorm';
import { PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import { byId } from './lookups.js';

@Entity('author')
export class Author {
  @PrimaryGeneratedColumn() id!: number;
  @Column() @NotBlank() name!: string;
  @Column('text', { nullable: true }) @Field(String, { writeOnly: true }) password?: string;
}

@Entity('tag')
export class Tag {
  @PrimaryColumn() id!: number;
  @Column() name!: string;
}

const asDecimal = { from: (text: string) => new Decimal(text), to: (value: unknown) => value && String(value) };

@Entity('book')
export class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column() title!: string;
  @Column('numeric', { transformer: asDecimal }) price!: Decimal | string;
  @Column('date') published!: string;
  @Column('timestamptz') checked!: Date;
  @Column('jsonb') settings!: object;
  @Column('text', { nullable: true }) secret!: string | null;
  @ManyToOne(() => Author, { cascade: ['update'] }) @JoinColumn({ name: 'author_id' }) author!: Author;

  @ManyToMany(() => Tag)
  @JoinTable({ name: 'book_tag', joinColumn: { name: 'book_id' }, inverseJoinColumn: { name: 'tag_id' } })
  tags!: Tag[];
}

/** The same table, with relations that load when they are awaited. */
@Entity('book')
export class LazyBook {
  @PrimaryGeneratedColumn() id!: number;
  @Column() title!: string;
  @ManyToOne(() => Author, { cascade: ['update'] }) @JoinColumn({ name: 'author_id' }) author!: Promise<Author>;
}

const entities = [Author, Tag, Book, LazyBook];
export const dataSource = await new DataSource({
  type: 'postgres',
  url: process.env.DATABASE_URL,
  entities,
}).initialize();

export const Id = Int;
export const AuthorById = byId('Author', (id) => dataSource.manager.findOneBy(Author, { id: Number(id) }));
export const TagById = byId('Tag', (id) => dataSource.manager.findOneBy(Tag, { id: Number(id) }));

import { Field, Int, NotBlank } from 'bindwell';
import { type BelongsToManySetAssociationsMixin, DataTypes, Model, Sequelize } from 'sequelize';
import { byId } from './lookups.js';

export const sequelize = new Sequelize(process.env.DATABASE_URL!, {
  logging: false,
  define: { timestamps: false, underscored: true },
});

export class Author extends Model {
  declare id: number;
  @NotBlank() declare name: string;
  @Field(String, { writeOnly: true }) declare password: string;
}

export class Tag extends Model {
  declare id: number;
}

export class Book extends Model {
  declare id: number;
  declare author: Author;
  declare tags: Tag[];
  declare setTags: BelongsToManySetAssociationsMixin<Tag, number>;
}

function setPassword(this: Author, password: string): void {
  this.setDataValue('password', `hash(${password})`);
}

Author.init(
  { name: DataTypes.TEXT, password: { type: DataTypes.TEXT, set: setPassword } },
  { sequelize, tableName: 'author' },
);
Tag.init({ name: DataTypes.TEXT }, { sequelize, tableName: 'tag' });
Book.init(
  {
    title: DataTypes.TEXT,
    price: DataTypes.DECIMAL(10, 2),
    published: DataTypes.DATEONLY,
    checked: DataTypes.DATE,
    settings: DataTypes.JSONB,
    secret: DataTypes.TEXT,
  },
  { sequelize, tableName: 'book' },
);
Book.belongsTo(Author, { as: 'author' });
Book.belongsToMany(Tag, { as: 'tags', through: 'book_tag' });

export const Id = Int;
export const AuthorById = byId('Author', (id) => Author.findByPk(id));
export const TagById = byId('Tag', (id) => Tag.findByPk(id));

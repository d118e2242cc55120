import { Expose } from 'class-transformer';
import * as b from 'bindwell';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { brief, warnings } from '../support/outcomes.js';

const bind = (type, values) => b.createBinder(type, b.Valid())(values);

/** Like an ORM's base class, it gives every subclass a schema that takes anything. */
class Entity {
  static '~standard' = z.any()['~standard'];
}

test('declared fields count in a class that inherits a Standard Schema, wherever it is used', () => {
  class Member extends Entity {
    @b.NotBlank() name;
  }
  const sent = { name: ' ', role: 'admin' };
  const Team = b.Model({ lead: [() => Member, b.Valid()] });
  expect({ ...bind(Member, sent).target }).toEqual({ name: ' ' });
  expect(brief(bind(class extends Member {}, sent))).toEqual(['name NotBlank']);
  expect(brief(bind(b.ListOf(Member), [sent]))).toEqual(['[0].name NotBlank']);
  expect(brief(bind(Team, { lead: sent }))).toEqual(['lead.name NotBlank']);
  expect(brief(bind(b.OneOf('role', { admin: Member }), sent))).toEqual(['name NotBlank']);
});

test("so do class-transformer's", () => {
  class Member extends Entity {}
  Expose()(Member.prototype, 'name');
  expect({ ...bind(Member, { name: 'Ada', role: 'admin' }).target }).toEqual({ name: 'Ada' });
});

test('a class that declares no field stays a schema', () => {
  class Port {
    static '~standard' = z.int()['~standard'];
  }
  expect(brief(bind(b.Model({ port: class extends Port {} }), { port: 1.5 }))).toEqual(['port Schema']);
});

test('a class that presents itself is validated through its schema, with no marker and no warning', () => {
  const said = warnings();
  const Member = b.Model({ name: [String, b.NotBlank()] });
  Member['~standard'] = b.standardSchema(Member)['~standard'];
  expect([b.createBinder(Member)({ name: '' }).errorCount, said]).toEqual([1, []]);
});

test('a class with both a schema of its own and fields keeps the schema, and warns once', () => {
  const said = warnings();
  class Both {
    static '~standard' = z.object({ id: z.int() })['~standard'];
    @b.NotBlank() name;
  }
  expect([bind(Both, { id: 1 }).errorCount, bind(Both, { id: 'x' }).errorCount]).toEqual([0, 1]);
  expect(said).toEqual([expect.stringContaining('Both is read by its own "~standard"')]);
});

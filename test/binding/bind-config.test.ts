import { Field, Int, Length, ListOf, Max, NotBlank, NotNull, RecordOf, Valid, bindConfig } from 'bindwell';
import { expect, test } from 'vitest';
import { make, thrown } from '../support/outcomes.js';

class Database {
  @NotBlank() host;
  @Field(Int) @Max(99) maxPoolSize = 5;
  @Length({ min: 12 }) password;
}
class Config {
  @Field(Database) @Valid() @NotNull() db;
  @Field(ListOf(String)) origins = [];
  @Field(RecordOf(Boolean)) flags;
  @Field(Int) port = 80;
}

test('variables bind to nested fields, lists and records', () => {
  const env = {
    APP_DB_HOST: 'h',
    APP_DB_MAX_POOL_SIZE: '9',
    APP_ORIGINS: 'a, b',
    APP_FLAGS_NEW_UI: 'on',
    APP_PORT: '',
    PORT: '1',
    APP_OTHER: 'x',
  };
  expect(bindConfig(Config, env, { prefix: 'APP' })).toEqual({
    db: { host: 'h', maxPoolSize: 9 },
    origins: ['a', 'b'],
    flags: { new_ui: true },
    port: 80,
  });
});

test('one report names every variable to set, and no value', () => {
  const error = thrown(() => bindConfig(Config, { APP_PORT: 'eighty', APP_DB_PASSWORD: 'hunter2' }, { prefix: 'APP' }));
  expect(error.message.split('\n')).toEqual([
    'The configuration Config is not valid:',
    '  APP_PORT (port): must be a whole number',
    '  APP_DB_HOST (db.host): cannot be blank',
    '  APP_DB_PASSWORD (db.password): must have 12 or more characters',
  ]);
  expect(JSON.stringify(error)).not.toMatch(/hunter2|eighty/);
  expect(() => bindConfig(Config, {})).toThrow('DB_HOST (db.host)');
});

test('a section keeps its own defaults, and a template cannot print a value', () => {
  class Local {
    @Field(Database) @Valid() db = make(Database, { host: 'local' });
    @Length({ min: 9, message: '{validatedValue} is short' }) key;
  }
  expect(bindConfig(Local, { DB_MAXPOOLSIZE: '7' }).db).toEqual({ host: 'local', maxPoolSize: 7 });
  expect(() => bindConfig(Local, { KEY: 'hunter2' })).toThrow('KEY (key): … is short');
});

import * as b from 'bindwell';
import { expect, test } from 'vitest';
import { make, thrown } from '../support/outcomes.js';

class Database {
  @b.NotBlank() host;
  @b.Field(b.Int) @b.Max(99) maxPoolSize = 5;
  @b.Length({ min: 12 }) password;
}
class Config {
  @b.Field(Database) @b.Valid() @b.NotNull() db;
  @b.Field(b.ListOf(String)) origins = [];
  @b.Field(b.RecordOf(Boolean)) flags;
  @b.Field(b.Int) port = 80;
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
  expect(b.bindConfig(Config, env, { prefix: 'APP' })).toEqual({
    db: { host: 'h', maxPoolSize: 9 },
    origins: ['a', 'b'],
    flags: { new_ui: true },
    port: 80,
  });
});

test('one report names every variable to set, and no value', () => {
  const error = thrown(() =>
    b.bindConfig(Config, { APP_PORT: 'eighty', APP_DB_PASSWORD: 'hunter2' }, { prefix: 'APP' }),
  );
  expect(error.message.split('\n')).toEqual([
    'The configuration Config is not valid:',
    '  APP_PORT (port): must be a whole number',
    '  APP_DB_HOST (db.host): cannot be blank',
    '  APP_DB_PASSWORD (db.password): must have 12 or more characters',
  ]);
  expect(JSON.stringify(error)).not.toMatch(/hunter2|eighty/);
  expect(() => b.bindConfig(Config, {})).toThrow('DB_HOST (db.host)');
});

test('a section keeps its own defaults, and a template cannot print a value', () => {
  class Local {
    @b.Field(Database) @b.Valid() db = make(Database, { host: 'local' });
    @b.Length({ min: 9, message: '{validatedValue} is short' }) key;
  }
  expect(b.bindConfig(Local, { DB_MAXPOOLSIZE: '7' }).db).toEqual({ host: 'local', maxPoolSize: 7 });
  expect(() => b.bindConfig(Local, { KEY: 'hunter2' })).toThrow('KEY (key): … is short');
});

test('a name may have a byte order mark or a line break in front', () => {
  const App = b.Model({ name: String, port: b.Int });
  expect(b.bindConfig(App, { '\ufeffAPP_NAME': 'a', '\nAPP_PORT': '1' }, { prefix: 'APP' })).toEqual({
    name: 'a',
    port: 1,
  });
});

const Mail = b.Model({ host: String, port: b.Field(b.Int, { default: 25 }) });

test('the report on a Model names each variable of a required section, and none of an optional one', () => {
  const App = b.Model({ mail: Mail, backup: [Mail, b.Optional()], region: [String, b.Optional()] });
  expect(thrown(() => b.bindConfig(App, {})).problems).toMatchObject([{ variable: 'MAIL_HOST', code: 'NotNull' }]);
});

test('a section under When is asked for only if its condition holds', () => {
  const App = b.Model({ sends: Boolean, mail: [Mail, b.Optional(), b.When((app) => app.sends, b.NotNull())] });
  expect(b.bindConfig(App, { SENDS: 'false' }).mail).toBeUndefined();
  expect(() => b.bindConfig(App, { SENDS: 'true' })).toThrow('MAIL (mail)');
});

test("a variable inside a section with a default leaves the default's own sections", () => {
  const Alerts = b.Model({ level: b.Int, mail: Mail });
  const alerts = () => make(Alerts, { level: 1, mail: make(Mail, { host: 'h' }) });
  const App = b.Model({ alerts: b.Field(Alerts, { default: alerts }) });
  expect(b.bindConfig(App, { ALERTS_LEVEL: '2' }).alerts).toEqual({ level: 2, mail: { host: 'h', port: 25 } });
});

test('variables take durations, times, aliases, separators and a default choice', () => {
  const App = b.Model({
    timeout: [b.Duration, b.DurationMin('1s')],
    opens: b.LocalTime,
    since: b.Field(Date, { epoch: 'seconds' }),
    url: [b.Field(String, { aliases: ['DATABASE_URL'] }), b.Url({ strict: true })],
    path: b.Field(b.ListOf(String), { separator: ':' }),
    motto: b.Field(b.ListOf(String), { separator: false }),
    out: b.OneOf('kind', { mail: Mail }, { default: 'mail' }),
    proxy: [String, b.Optional()],
  });
  const env = {
    TIMEOUT: '5m',
    OPENS: '08:30',
    SINCE: '1',
    DATABASE_URL: 'https://db.example.com',
    PATH: '/a,b:/c',
    MOTTO: 'a, b',
    OUT_HOST: 'h',
    PROXY: '',
  };
  expect(b.bindConfig(App, env)).toEqual({
    timeout: 300_000,
    opens: '08:30:00',
    since: new Date(1000),
    url: 'https://db.example.com',
    path: ['/a,b', '/c'],
    motto: ['a, b'],
    out: { kind: 'mail', host: 'h', port: 25 },
  });
});

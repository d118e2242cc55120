import { createRequire } from 'node:module';
import request from 'supertest';
import { RequestBody, Valid } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { hosts } from '../support/hosts.js';
import { IssuesEvent, PushEvent } from './github-events.js';

const events = createRequire(import.meta.url)('@octokit/webhooks-examples');
const models = { issues: IssuesEvent, push: PushEvent };
const payloads = (name) => events.find((event) => event.name === name).examples;

/** Every value that was bound equals the one in the payload, dates being compared as instants. */
function expectTakenFrom(bound, sent, key = '') {
  if (bound !== null && typeof bound === 'object') {
    if (Array.isArray(bound)) expect(bound).toHaveLength(sent?.length ?? 0);
    for (const [name, value] of Object.entries(bound)) expectTakenFrom(value, sent[name], name);
  } else if (sent && /_at$|_on$|^timestamp$/.test(key)) {
    expect(bound).toBe(new Date(typeof sent === 'number' ? sent * 1000 : sent).toISOString());
  } else {
    expect(bound, key).toBe(sent);
  }
}

describe.each(hosts)('$name', (host) => {
  const poster = async (name) => {
    const { server } = await host.route(
      { event: RequestBody(models[name], Valid()) },
      { handler: ({ event }) => event },
    );
    return (payload) => request(server).post('/').send(payload);
  };
  const errorsOf = ({ body }) => body.errors.map(({ field, code }) => `${field} ${code}`).toSorted();

  test.each([
    ['issues', 29, 'issue'],
    ['push', 7, 'commits'],
  ])('every %s payload is bound', async (name, count, member) => {
    const post = await poster(name);
    expect(payloads(name)).toHaveLength(count);
    for (const payload of payloads(name)) {
      const { body } = await post(payload).expect(200);
      expect(body).toHaveProperty(member);
      expect(Object.keys(body.repository).toSorted()).toEqual([
        'created_at',
        'description',
        'full_name',
        'id',
        'owner',
        'private',
        'topics',
      ]);
      expectTakenFrom(body, payload);
    }
  });

  test('damaged issues are refused at the exact paths', async () => {
    const post = await poster('issues');
    for (const payload of payloads('issues').map((one) => structuredClone(one))) {
      payload.action = 'exploded';
      Object.assign(payload.issue, {
        created_at: '2019-02-30T00:00:00Z',
        user: null,
        labels: [
          { id: 1, name: 'ok' },
          { id: 1.5, name: 'x', color: 'red' },
        ],
      });
      delete payload.repository.owner.login;
      expect(errorsOf(await post(payload).expect(400))).toEqual([
        'action typeMismatch',
        'issue.created_at typeMismatch',
        'issue.labels[1].color Pattern',
        'issue.labels[1].id typeMismatch',
        'issue.user NotNull',
        'repository.owner.login NotBlank',
      ]);
    }
  });

  test('damaged pushes are refused at the exact paths', async () => {
    const post = await poster('push');
    for (const payload of payloads('push').map((one) => structuredClone(one))) {
      Object.assign(payload, { after: 'HEAD', head_commit: [], pusher: { name: 'a', email: 'a@' } });
      for (const commit of payload.commits) commit.added = ['a', ' '];
      const inCommits = payload.commits.map((_commit, index) => `commits[${index}].added[1] NotBlank`);
      expect(errorsOf(await post(payload).expect(400))).toEqual([
        'after Pattern',
        ...inCommits,
        'head_commit typeMismatch',
        'pusher.email Email',
      ]);
    }
  });
});

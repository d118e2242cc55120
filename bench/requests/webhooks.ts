import { createRequire } from 'node:module';
import { type Type, type } from 'arktype';
import { type Class, RequestBody, Valid } from 'bindwell';
import * as z from 'zod';
import { arkCheck } from '../contenders/arktype.js';
import { compiledCheck } from '../contenders/zod.js';
import { ACCOUNT_TYPES, COLOUR, IssuesEvent, PushEvent, REF, SHA, STATES } from '../models/webhooks.js';
import { postJson } from './host.js';
import { bound, fromJson } from './middleware.js';
import { type Row, routeRow } from './row.js';

type EventName = 'issues' | 'push';

function zodEvents(): Record<EventName, z.ZodType<object>> {
  const [id, name, date, texts] = [z.int().positive(), z.string().min(1), z.coerce.date(), z.array(z.string())];
  const sha = z.string().regex(SHA);
  const account = z.object({ id, login: name, type: z.enum(ACCOUNT_TYPES), site_admin: z.boolean() });
  const repository = z.object({
    id,
    full_name: name,
    private: z.boolean(),
    description: z.string().nullish(),
    owner: account,
    updated_at: date,
    topics: texts.optional(),
  });
  const issue = z.object({
    id,
    number: id,
    title: name,
    body: z.string().nullish(),
    state: z.enum(STATES).optional(),
    html_url: z.url(),
    user: account,
    labels: z.array(z.object({ id, name, color: z.string().regex(COLOUR) })).optional(),
    assignees: z.array(account),
    milestone: z.object({ id, title: name, due_on: date.nullish() }).nullish(),
    comments: z.int().min(0),
    created_at: date,
    closed_at: date.nullish(),
  });
  const committer = z.object({ name, email: z.email().nullish() });
  const commit = z.object({
    id: sha,
    message: z.string(),
    timestamp: date,
    author: committer,
    added: texts,
    removed: texts,
    modified: texts,
  });
  const event = z.object({ repository, sender: account });
  return {
    issues: event.extend({ action: name, issue }),
    push: event.extend({
      ref: z.string().regex(REF),
      before: sha,
      after: sha,
      forced: z.boolean(),
      commits: z.array(commit),
      head_commit: commit.nullish(),
      pusher: committer,
    }),
  };
}

function arkEvents(): Record<EventName, Type<object>> {
  const [id, name, date] = [type('number.integer > 0'), type('string > 0'), type('string.date.parse')];
  const account = type({ id, login: name, type: type.enumerated(...ACCOUNT_TYPES), site_admin: 'boolean' });
  const repository = type({
    id,
    full_name: name,
    private: 'boolean',
    'description?': 'string | null',
    owner: account,
    updated_at: date,
    'topics?': 'string[]',
  });
  const issue = type({
    id,
    number: id,
    title: name,
    'body?': 'string | null',
    'state?': type.enumerated(...STATES),
    html_url: 'string.url',
    user: account,
    'labels?': type({ id, name, color: COLOUR }).array(),
    assignees: account.array(),
    'milestone?': type({ id, title: name, 'due_on?': date.or('null') }).or('null'),
    comments: 'number.integer >= 0',
    created_at: date,
    'closed_at?': date.or('null'),
  });
  const committer = type({ name, 'email?': 'string.email | null' });
  const commit = type({
    id: SHA,
    message: 'string',
    timestamp: date,
    author: committer,
    added: 'string[]',
    removed: 'string[]',
    modified: 'string[]',
  });
  const event = type({ repository, sender: account });
  return {
    issues: event.merge({ action: name, issue }),
    push: event.merge({
      ref: REF,
      before: SHA,
      after: SHA,
      forced: 'boolean',
      commits: commit.array(),
      'head_commit?': commit.or('null'),
      pusher: committer,
    }),
  };
}

const events: { name: string; examples: object[] }[] = createRequire(import.meta.url)('@octokit/webhooks-examples');
const [zodSchemas, arkSchemas] = [zodEvents(), arkEvents()];

function webhookRow(event: EventName, model: Class): Row {
  const { examples } = events.find(({ name }) => name === event)!;
  return routeRow({
    id: `webhook-${event}`,
    title: `GitHub's ${examples.length} example \`${event}\` webhooks, from bytes`,
    inputs: examples.map(postJson),
    invalid: [postJson({ ...examples[0], sender: { id: 0, login: '', type: 'Cat' } })],
    ours: { bindwell: bound({ value: RequestBody(model, Valid()) }) },
    peers: {
      'JSON.parse + compiled Zod': fromJson(compiledCheck(zodSchemas[event])),
      'JSON.parse + ArkType': fromJson(arkCheck(arkSchemas[event])),
    },
  });
}

export const webhookRows = [webhookRow('issues', IssuesEvent), webhookRow('push', PushEvent)];

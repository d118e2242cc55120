import { Controller, Params, PostMapping, RequestBody, Valid } from 'bindwell';
import { IssuesEvent, PushEvent } from './events.js';

/** Receives GitHub's webhooks, and answers with what it has bound. A real receiver checks the signature first. */
@Controller('/webhooks', { tags: ['Webhooks'] })
export class WebhookController {
  @PostMapping('/issues', { responses: { 200: IssuesEvent } })
  @Params({ event: RequestBody(IssuesEvent, Valid()) })
  issues(event: IssuesEvent): IssuesEvent {
    return event;
  }

  @PostMapping('/push', { responses: { 200: PushEvent } })
  @Params({ event: RequestBody(PushEvent, Valid()) })
  push(event: PushEvent): PushEvent {
    return event;
  }
}

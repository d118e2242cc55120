import { createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import {
  Controller,
  Int,
  Model,
  Params,
  PostMapping,
  RequestBody,
  RequestError,
  type ResolverContext,
  Valid,
  defineResolver,
} from 'bindwell';
import { config } from '../config.js';
import type { Repositories } from '../data/repositories.js';

class BookReturned extends Model({ loanId: Int }) {}

/** Refuses a request unless `X-Signature` signs its `bytes` argument: the body exactly as it was sent. */
const Signed = defineResolver({
  name: 'Signed',
  resolve({ headers }: { headers: IncomingHttpHeaders }, { args }: ResolverContext<{ bytes: Buffer }>) {
    const wanted = Buffer.from(`sha256=${createHmac('sha256', config.webhookSecret).update(args.bytes).digest('hex')}`);
    const sent = Buffer.from(String(headers['x-signature']));
    if (sent.length === wanted.length && timingSafeEqual(sent, wanted)) return;
    throw new RequestError(403, 'BadSignature', 'X-Signature does not sign this body.');
  },
  doc: { security: [{ signature: [] }], responses: { 403: 'The signature is missing or wrong.' } },
});

@Controller('/api/webhooks', { tags: ['Webhooks'] })
export class WebhookController {
  constructor(readonly data: Repositories) {}

  // Arguments are resolved in order, so a body is parsed only once its signature has passed.
  @PostMapping('/returns', { summary: 'The drop box reports a returned book', status: 204 })
  @Params({ bytes: RequestBody(Buffer), signed: Signed(), event: RequestBody(BookReturned, Valid()) })
  bookReturned(_bytes: Buffer, _signed: void, event: BookReturned) {
    this.data.loans.end(event.loanId);
  }
}

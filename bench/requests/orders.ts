import { ModelAttribute, RequestBody, Valid, createBinder, toJson } from 'bindwell';
import fastJsonStringify from 'fast-json-stringify';
import qs from 'qs';
import { ajv, cartSchema } from '../contenders/ajv.js';
import { arkType } from '../contenders/arktype.js';
import { typeBox } from '../contenders/typebox.js';
import { compiledZod } from '../contenders/zod.js';
import { Cart, ExactCart, STAFF_FIELDS, StaffCart } from '../models/carts.js';
import { cart, orderProbes, rotating, withFiveErrors } from '../workloads.js';
import { type Sent, post, postJson } from './host.js';
import { bound, fromBody, fromJson } from './middleware.js';
import { type Row, routeRow, textRow } from './row.js';

const carts = rotating(cart);
const invalidCarts = rotating((n) => withFiveErrors(cart(n), n));
const padded = { ...cart(0), approved: true, lines: cart(0).lines.map((line) => ({ ...line, discount: 1 })) };
const postForm = (value: object): Sent => post('application/x-www-form-urlencoded', qs.stringify(value));

const asJson = {
  inputs: carts.map(postJson),
  invalid: [...orderProbes, invalidCarts[0]].map(postJson),
  padded: [postJson(padded)],
  peers: {
    'JSON.parse + ArkType': fromJson(arkType.cart),
    'JSON.parse + compiled Zod': fromJson(compiledZod.cart),
    'JSON.parse + Ajv': fromJson(ajv.cart),
    'JSON.parse + TypeBox': fromJson(typeBox.cart),
  },
};

const plainRoute = bound({ value: RequestBody(Cart, Valid()) });
const staffArgs = { value: RequestBody(StaffCart, Valid()) };
const restrictedRoute = bound(staffArgs, { initBinder: (binder) => binder.setDisallowedFields(...STAFF_FIELDS) });

export const orderRows: Row[] = [
  routeRow({
    id: 'form',
    title: 'a urlencoded order of 20 lines',
    inputs: carts.map(postForm),
    invalid: [postForm(invalidCarts[0]!)],
    padded: [postForm(padded)],
    ours: { bindwell: bound({ value: ModelAttribute(Cart, Valid()) }) },
    peers: { 'qs + Ajv': fromBody(qs.parse, ajv.cart) },
  }),
  routeRow({
    ...asJson,
    id: 'json',
    title: 'that order as JSON, from bytes',
    ours: { bindwell: plainRoute },
  }),
  routeRow({
    ...asJson,
    id: 'decimal',
    title: 'the same with `Decimal` prices',
    ours: { bindwell: bound({ value: RequestBody(ExactCart, Valid()) }) },
    comparable: (value: ExactCart) => ({
      ...value,
      lines: value.lines.map((line) => ({ ...line, price: Number(line.price) })),
    }),
  }),
  routeRow({
    ...asJson,
    id: 'init-binder',
    title: 'the same with `initBinder`',
    ours: { bindwell: restrictedRoute },
  }),
  routeRow({
    id: '400',
    title: 'a whole 400 with five errors',
    inputs: invalidCarts.map(postJson),
    isInvalid: true,
    ours: { bindwell: plainRoute },
    peers: asJson.peers,
  }),
];

/** Measuring the text makes the engine join its pieces, as sending it would. */
const measured = (text: string): string => (Buffer.byteLength(text) > 0 ? text : '');

const stringify = fastJsonStringify(cartSchema as object);
const bindCart = createBinder(Cart, Valid());

export const writingRow = textRow({
  id: 'write',
  title: 'writing the order as a response',
  inputs: carts.map((value) => bindCart(value).target),
  padded: [padded],
  ours: { bindwell: (value) => measured(toJson(value, Cart)) },
  peers: { 'fast-json-stringify': (value) => measured(stringify(value)) },
});

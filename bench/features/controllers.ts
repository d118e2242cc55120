// The features of a controller. Each is timed from a raw message, through Express's router, to the text of the answer.
import * as b from 'bindwell';
import { mount } from 'bindwell/express';
import { Router } from 'express';
import { type Middleware, postJson } from '../requests/host.js';
import { type Person, person, personWith } from './base.js';
import type { RouteFeature } from './routes.js';

class Errors {
  @b.ExceptionHandler(RangeError, { status: 404 })
  missing(): object {
    return {};
  }
}

function mapping(id: string, path: string, options: object = {}, advice: object[] = []): RouteFeature {
  const type = personWith();

  @b.Controller('/people')
  class People {
    @b.PostMapping(path, { returns: type, ...options })
    @b.Params({ one: b.RequestBody(type, b.Valid()) })
    save(one: Person): Person {
      return one;
    }
  }

  const router = Router();
  mount(router, new People(), { advice });
  const sent = (n: number) => ({ ...postJson(person(n)), url: `/people/${n}_card?save` });
  return { id, middleware: router as unknown as Middleware, sent };
}

export const plainController = mapping('plain', '/{name}');

export const controllerFeatures: RouteFeature[] = [
  mapping('path-regex', '/{id:\\d+}_card'),
  mapping('path-rest', '/{*rest}'),
  mapping('consumes', '/{name}', { consumes: 'application/json' }),
  mapping('produces', '/{name}', { produces: 'application/json' }),
  mapping('params', '/{name}', { params: 'save' }),
  mapping('headers', '/{name}', { headers: 'user-agent=bench' }),
  mapping('nulls', '/{name}', { nulls: 'omit' }),
  mapping('advice', '/{name}', {}, [new Errors()]),
];

import type { Request, Response } from 'express';

/** Deleting a property that is not the newest makes V8 keep an object as a dictionary. It is put straight back. */
function keepAsDictionary<T extends object>(object: T, key: keyof T): void {
  if (!Object.hasOwn(object, key)) return;
  const value = object[key];
  if (Reflect.deleteProperty(object, key)) object[key] = value;
}

/**
 * Express gives each request and response a new prototype. V8 then makes new hidden classes for each of them, so every
 * read of a property misses its cache, and every added one copies the class. That costs more than binding does.
 * Dictionaries share one hidden class, which spares bindwell, the handler and Node all of it.
 */
export function shareShapes(request: Request, response: Response): void {
  // Without an app, the objects have kept Node's own classes, which are faster still.
  if (request.app === undefined) return;
  keepAsDictionary(request, 'httpVersion');
  keepAsDictionary(response, 'sendDate');
}

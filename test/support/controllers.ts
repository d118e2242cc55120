import Router from '@koa/router';
import { Controller, NativeRequest, Params, defineModel } from 'bindwell';
import { onTestFinished, vi } from 'vitest';
import { hosts, listen } from './hosts.js';

/** `create` makes an app and what controllers are mounted on; `finish` adds the error handling, and gives the listener. */
const onExpress = (host) => ({
  ...host,
  create() {
    const app = host.express().set('env', 'test');
    return { app, target: app, finish: (problems) => (problems ? app.use(host.problems(problems)) : app) };
  },
});

const onKoa = (host, hasRouter) => ({
  ...host,
  name: hasRouter ? host.name : `${host.name} with no router`,
  create() {
    const app = Object.assign(new host.Koa(), { silent: true });
    const target = hasRouter ? new Router() : app;
    function finish(problems) {
      if (problems) app.middleware.unshift(host.problems(problems));
      return (hasRouter ? app.use(target.routes()) : app).callback();
    }
    return { app, target, finish };
  },
});

/** Everything that `mount` takes. `serve` mounts controllers, and `mounting` only tries to. */
export const targets = hosts
  .flatMap((host) => (host.family === 'koa' ? [onKoa(host, true), onKoa(host, false)] : onExpress(host)))
  .map((host) => ({
    ...host,
    serve(controllers, { problems, setUp, ...options } = {}) {
      const { app, target, finish } = host.create();
      setUp?.(app);
      host.mount(target, ...[controllers].flat(), options);
      return listen(finish(problems));
    },
    mounting:
      (...given) =>
      () =>
        host.mount(host.create().target, ...given),
  }));

/** An instance of a class `Sample`. Each member is `[...annotations, method]`. */
export function objectWith(members, ...onClass) {
  // oxlint-disable-next-line typescript/no-extraneous-class -- Its methods are added below.
  class Sample {}
  const entries = Object.entries(members);
  for (const [name, list] of entries) Sample.prototype[name] = list.at(-1);
  const annotations = Object.fromEntries(entries.map(([name, list]) => [name, list.slice(0, -1)]));
  return new (defineModel(Sample, annotations, ...onClass))();
}

/** A controller with these members. */
export const controllerWith = (members, path?, options?) => objectWith(members, Controller(path, options));

/** A controller whose methods each answer with their own name and the path variables. */
export const echoing = (mappings, path?, options?) =>
  controllerWith(
    Object.fromEntries(
      Object.entries(mappings).map(([name, mapping]) => [
        name,
        [mapping, Params({ request: NativeRequest() }), (request) => ({ name, ...joined(request.params) })],
      ]),
    ),
    path,
    options,
  );

/** Express 5 gives the rest of a path as a list. */
const joined = (params) =>
  Object.fromEntries(
    Object.entries(params).flatMap(([name, value]) => (value ? [[name, [value].flat().join('/')]] : [])),
  );

/** Collects bindwell's warnings until the test ends. */
export function warnings() {
  const collected = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((message) => void collected.push(String(message)));
  onTestFinished(() => spy.mockRestore());
  return collected;
}

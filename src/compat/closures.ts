// Koa's wrappers, and Express's for a sub-app, keep what they run in a variable and in no property. `openApi` has always
// found the routes inside them, and Node's inspector is the only way to read such a variable.
import type { Runtime, Session } from 'node:inspector';

type Call = <Result>(method: string, parameters: object) => Result;

/** The inspector takes values only by name, so they pass through a global of this name for the length of a call. */
const BOX = 'bindwell.closure';

function callsOf(session: Session): Call {
  return <Result>(method: string, parameters: object) => {
    let answer: unknown;
    // Within one thread, the answer comes before `post` returns.
    session.post(method, parameters, (_error, result) => void (answer = result));
    return answer as Result;
  };
}

function copyScope(call: Call): void {
  const box = call<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: `globalThis['${BOX}']` }).result
    .objectId;
  const propertiesOf = (objectId: string | undefined): Runtime.GetPropertiesReturnType =>
    call('Runtime.getProperties', { objectId, ownProperties: true });
  const owner = propertiesOf(box).result.find(({ name }) => name === 'owner')?.value;
  const scopes = propertiesOf(owner?.objectId).internalProperties?.find(({ name }) => name === '[[Scopes]]')?.value;
  const [nearest] = propertiesOf(scopes?.objectId).result;
  call('Runtime.callFunctionOn', {
    objectId: box,
    functionDeclaration: 'function (...values) { this.values.push(...values); }',
    arguments: propertiesOf(nearest?.value?.objectId).result.map(({ value }) =>
      value?.objectId === undefined ? { value: value?.value } : { objectId: value.objectId },
    ),
  });
}

/**
 * The values in the nearest scope that a function closes over. It opens no port and calls none of the program's code.
 * Where there is no inspector, as under Node's permission model, it finds none.
 */
export function closureOf(owner: object): unknown[] {
  const values: unknown[] = [];
  let session: Session | undefined;
  Reflect.set(globalThis, BOX, { owner, values });
  try {
    session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connect();
    copyScope(callsOf(session));
  } catch {
    // The caller finds no middleware among the values, and warns.
  } finally {
    session?.disconnect();
    Reflect.deleteProperty(globalThis, BOX);
  }
  return values;
}

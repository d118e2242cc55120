import type { Runtime } from 'node:inspector';

type Variables = Record<string, unknown>;
type Call = <Result>(method: string, parameters: object) => Result;

/** The inspector takes values only by name, so they pass through a global of this name for the length of a call. */
const BOX = 'bindwell.closure';

function copyScope(call: Call, box: string | undefined, variables: Variables, names: readonly string[]): void {
  const propertiesOf = (objectId: string | undefined) =>
    call<Runtime.GetPropertiesReturnType>('Runtime.getProperties', { objectId, ownProperties: true });
  const owner = propertiesOf(box).result.find(({ name }) => name === 'owner')?.value;
  const scopes = propertiesOf(owner?.objectId).internalProperties?.find(({ name }) => name === '[[Scopes]]')?.value;
  const [nearest] = propertiesOf(scopes?.objectId).result;
  for (const { name, value } of propertiesOf(nearest?.value?.objectId).result) {
    if (!names.includes(name)) continue;
    if (value?.objectId === undefined) variables[name] = value?.value;
    else {
      call('Runtime.callFunctionOn', {
        objectId: box,
        functionDeclaration: 'function (name, value) { this.variables[name] = value; }',
        arguments: [{ value: name }, { objectId: value.objectId }],
      });
    }
  }
}

/**
 * Some of the variables that a function closes over, read through Node's inspector within this thread. It opens no port
 * and calls none of the program's code. Where there is no inspector, as under Node's permission model, it finds none.
 */
export function closureOf(owner: object, names: readonly string[]): Variables {
  const variables: Variables = {};
  let session: import('node:inspector').Session | undefined;
  Reflect.set(globalThis, BOX, { owner, variables });
  try {
    session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connect();
    const call: Call = <Result>(method: string, parameters: object) => {
      let answer: unknown;
      // Within one thread, the answer comes before `post` returns.
      session!.post(method, parameters, (_error, result) => void (answer = result));
      return answer as Result;
    };
    const { result } = call<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: `globalThis['${BOX}']` });
    copyScope(call, result.objectId, variables, names);
  } catch {
    // The caller sees that the variables are missing.
  } finally {
    session?.disconnect();
    Reflect.deleteProperty(globalThis, BOX);
  }
  return variables;
}

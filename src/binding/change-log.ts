import type { Members } from './sent-values.js';

/** Puts back the object's own properties, which a setter may have changed under any name. */
function restorerOfAll(bean: Members, property: string): () => void {
  const own = Object.getOwnPropertyDescriptors(bean);
  const before = bean[property];
  return () => {
    try {
      if (!Object.is(bean[property], before)) bean[property] = before;
    } catch {
      // A setter may refuse to be cleared again. What it keeps in properties is still put back.
    }
    for (const key of Reflect.ownKeys(bean)) if (!Object.hasOwn(own, key)) Reflect.deleteProperty(bean, key);
    Object.defineProperties(bean, own);
  };
}

/** The assignments that a request has made to stored objects, so that they can be undone if it is refused. */
export class ChangeLog {
  private readonly undos: (() => void)[] = [];

  /** To be called just before `value` is assigned. */
  record(bean: Members, property: string, value: unknown): void {
    const descriptor = Object.getOwnPropertyDescriptor(bean, property);
    const isData = descriptor ? 'value' in descriptor : !(property in bean);
    if (!isData) return void this.undos.push(restorerOfAll(bean, property));
    this.undos.push(() => {
      // While an async rule ran, another request may have set a value of its own.
      if (!Object.is(bean[property], value)) return;
      if (descriptor) Object.defineProperty(bean, property, descriptor);
      else delete bean[property];
    });
  }

  undo(): void {
    for (const undo of this.undos.splice(0).toReversed()) undo();
  }
}

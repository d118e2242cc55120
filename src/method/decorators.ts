import { DeclarationError } from '../core/declaration-error.js';
import { type Site, observeSites } from '../model/annotation.js';
import type { MarkerDeclaration } from '../model/markers.js';
import type { Declaration } from '../model/store.js';
import type { Class } from '../types/type.js';
import { watch } from './unchecked-rules.js';
import { checksConstructor, guardMethods, isValidated, withCheckedConstructor } from './validated-class.js';

const markerName = (declaration: Declaration): string | undefined =>
  declaration.kind === 'marker' ? (declaration as MarkerDeclaration).name : undefined;

function onClass(site: Site): Class | undefined {
  const { context, declared } = site;
  const type = site.target as Class;
  // A standard decorator's metadata is on the class only once every class decorator has run.
  if (context) Object.defineProperty(type, Symbol.metadata, { value: context.metadata, configurable: true });
  if (!isValidated(type)) return watch(site) as undefined;
  guardMethods(type);
  // Standard decorators see each new instance by an initialiser, so only rules on the constructor need a new class.
  const needsConstructor = !context || declared.declarations.some(({ kind }) => kind === 'params');
  return needsConstructor && !checksConstructor(type) ? withCheckedConstructor(type) : undefined;
}

observeSites((site, declaration) => {
  const { kind } = declaration;
  if (site.kind === 'field' || site.kind === 'getter') {
    if (kind !== 'params' && kind !== 'mapping' && kind !== 'initBinder') return undefined;
    throw new DeclarationError(`${site.name} is not a method, so its calls cannot be seen. Write it as a method.`);
  }
  if (site.kind === 'class')
    return kind === 'params' || markerName(declaration) === 'Validated' ? onClass(site) : undefined;
  return kind === 'params' || kind === 'constraint' || kind === 'field' || markerName(declaration) === 'Valid'
    ? watch(site)
    : undefined;
});

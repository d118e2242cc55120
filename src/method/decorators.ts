import { observeSites } from '../model/annotation.js';
import type { MarkerDeclaration } from '../model/markers.js';
import type { Class } from '../model/types.js';
import { watch } from './unchecked-rules.js';
import { validateClass } from './validated-class.js';

observeSites((site, declaration) => {
  const marker = declaration.kind === 'marker' ? (declaration as MarkerDeclaration).name : undefined;
  if (site.kind === 'class' && marker === 'Validated') return validateClass(site.target as Class, site.context);
  const isRule = site.kind !== 'class' && (declaration.kind === 'constraint' || marker === 'Valid');
  return isRule || declaration.kind === 'params' ? watch(site) : undefined;
});

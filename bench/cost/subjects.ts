import { framing } from './framing.js';
import { scalars } from './scalars.js';
import { structures } from './structures.js';
import { type Subject, scalarSubject } from './subject.js';

export const subjects: readonly Subject[] = [...scalars.map(scalarSubject), ...structures, ...framing];

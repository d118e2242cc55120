import { parametersInSource } from '../compat/parameter-names.js';
import { getOrSet } from '../core/cache.js';
import { DeclarationError } from '../core/declaration-error.js';
import { warn } from '../core/warnings.js';
import { unwrapped } from '../core/wrappers.js';
import type { FieldDeclaration } from '../declarations/field.js';
import { Default, type Group, flatten } from '../declarations/groups.js';
import type { Layer } from '../declarations/layers.js';
import { type GroupSequenceDeclaration, type MarkerDeclaration, groupsAmong } from '../declarations/markers.js';
import { classMarker, isMethodMarker } from '../declarations/method-markers.js';
import type { ParamsDeclaration } from '../declarations/params.js';
import {
  type Declared,
  type MemberScope,
  allDeclarations,
  lastOnClass,
  membersIn,
  ofKind,
  ownDeclarations,
} from '../declarations/store.js';
import { type Model, modelsIn } from '../model/model.js';
import type { Slot } from '../model/resolved-type.js';
import { distinctRules, placeRules, verifyRules } from '../model/rule.js';
import { cascades, makeSlot, resolveType } from '../model/slot.js';
import { type FieldStep, namedStep } from '../paths/property-path.js';
import type { Class } from '../types/type.js';

/** What one class declares on a method or on its constructor. */
export interface DeclaredMethod extends Declared {
  /** The function as it was written, for the names of its parameters. */
  readonly source: object | undefined;
}

/** A parameter, with what each class in the line of inheritance declares on it. */
export interface DeclaredParameter {
  readonly name: string;
  /** Whether the name was written in `Params`, and not read from the function's source. */
  readonly isNamed: boolean;
  /** Whether the name was read from a function that looks minified, and so may not be the one that was written. */
  readonly mayBeMinified: boolean;
  /** Whether it is a rest parameter, whose rules get all the remaining arguments as an array. */
  readonly isRest: boolean;
  readonly layers: readonly Layer[];
}

/** The checked declarations of a method, a constructor or a function. */
export interface Signature {
  readonly name: string;
  readonly names: readonly string[];
  readonly parameters: readonly {
    readonly index: number;
    readonly isRest: boolean;
    readonly step: FieldStep;
    readonly slot: Slot;
  }[];
  readonly crossParameter: Slot | undefined;
  readonly returns: Slot | undefined;
  /** The method's own `Validated` or `NotValidated`. */
  readonly marker: MarkerDeclaration | undefined;
  /** From the `GroupSequence` of the method's class. */
  readonly defaultSequence: Model['defaultSequence'];
}

/** What each class in the line of inheritance declares on a method. */
export function declaredMethods(type: Class, name: string, scope: MemberScope): DeclaredMethod[] {
  return allDeclarations(type).flatMap((declared) => {
    const member = membersIn(declared, scope).get(name);
    return member?.kind === 'method' ? { ...member, source: member.written } : [];
  });
}

/** A constructor has only parameters: the other declarations on a class are about its instances. */
const declaredConstructor = (type: Class): DeclaredMethod[] =>
  [...new Set([unwrapped(type) as Class, type].flatMap(ownDeclarations))].map(({ declarations, parameters }) => ({
    declarations: ofKind(declarations, 'params'),
    parameters,
    source: type,
  }));

/** Whether a lone `...args` is the method's own rest parameter. If `Params` names it otherwise, it is a wrapper's. */
const isOwnRest = (named: string | undefined, written: string | undefined): boolean => (named ?? written) === written;

/** The parameters of a method, with their names and declarations. */
export function declaredParameters(methods: readonly DeclaredMethod[]): DeclaredParameter[] {
  const listed = methods.map(({ declarations }) => ofKind<ParamsDeclaration>(declarations, 'params'));
  const lengths = [...methods, ...listed.flat()].map(({ parameters }) => parameters.length);
  const source = methods.find((method) => method.source)?.source;
  const { parameters: inSource = [], looksMinified = false } = source ? parametersInSource(unwrapped(source)) : {};
  const written = inSource.map(({ name }) => name);
  return Array.from({ length: Math.max(written.length, ...lengths) }, (_, index) => {
    const named = listed.flat().findLast((params) => params.parameters[index])?.parameters[index]![0];
    // A minified name may equal that of another parameter by chance.
    const isMisplaced = named !== undefined && written.includes(named) && written[index] !== named;
    if (isMisplaced && !looksMinified && named.length > 1) {
      throw new DeclarationError(
        `Params has "${named}" in place ${index + 1}, but the parameters are (${written.join(', ')}). List them in order, with [] to skip one.`,
      );
    }
    const layers = methods.map(({ parameters }, level) => ({
      level,
      declarations: [
        ...listed[level]!.flatMap((params) => params.parameters[index]?.[1] ?? []),
        ...(parameters[index] ?? []),
      ],
    }));
    return {
      name: named ?? written[index] ?? `arg${index}`,
      isNamed: named !== undefined,
      mayBeMinified: looksMinified && named === undefined && written[index] !== undefined,
      isRest: inSource[index]?.isRest === true && (index > 0 || isOwnRest(named, written[0])),
      layers,
    };
  });
}

function slotFor(where: string, layers: readonly Layer[]): Slot | undefined {
  const all = layers.flatMap((layer) => layer.declarations);
  // The binder has checked an argument that comes from a request, and may have handed its errors to the handler.
  if (all.some(({ kind }) => kind === 'resolver')) return undefined;
  const field = ofKind<FieldDeclaration>(all, 'field').at(-1);
  const slot = makeSlot(where, field && resolveType(field.type, where), layers);
  modelsIn(slot.type);
  return slot.rules.length > 0 || cascades(slot) || slot.type?.kind === 'container' ? slot : undefined;
}

/** Warns where validation depends on what a minifier has changed. */
function warnOfMinifiedNames(
  where: string,
  methods: readonly DeclaredMethod[],
  used: readonly DeclaredParameter[],
): void {
  const names = used.filter(({ mayBeMinified }) => mayBeMinified).map(({ name }) => name);
  if (names.length > 0) {
    warn(
      `${where} looks minified, so errors and cross-parameter rules get the names (${names.join(', ')}). Name the parameters with Params.`,
    );
  }
  const source = methods.find((method) => method.source)?.source;
  const inSource = source && used.length === 1 && !used[0]!.isRest ? parametersInSource(unwrapped(source)) : undefined;
  if (inSource?.looksMinified && inSource.parameters[0]?.isRest) {
    warn(
      `${where} looks minified, so ${used[0]!.name} is checked as the first argument. If it is a rest parameter, make it an array.`,
    );
  }
}

/** What `Default` means for the methods of a class. It is not read from the model, since a service needs none. */
function defaultSequenceOf(type: Class): Model['defaultSequence'] {
  const sequence = lastOnClass<GroupSequenceDeclaration>(type, 'groupSequence');
  if (!sequence) return undefined;
  const groups = flatten(sequence.groups);
  return { level: Infinity, groups: groups.includes(Default) ? groups : [Default, ...groups] };
}

/** Checks the declarations of a method, and throws for a mistake in them. */
export function planSignature(
  owner: string,
  name: string,
  methods: readonly DeclaredMethod[],
  type?: Class,
): Signature {
  const where = owner ? `${owner}.${name}` : name;
  const declared = declaredParameters(methods);
  const names = declared.map((parameter) => parameter.name);
  const place = { where, typeName: undefined, type: undefined, names };
  const cross = methods.flatMap(({ declarations }) => ofKind<ParamsDeclaration>(declarations, 'params'));
  const rules = distinctRules(
    placeRules(
      cross.flatMap((params) => params.crossParameter),
      place,
      0,
    ),
  );
  verifyRules(rules);
  const onMethod = methods.map(({ declarations }, level) => ({
    level,
    declarations: declarations.filter((one) => !isMethodMarker(one)),
  }));
  const parameters = declared.flatMap((parameter, index) => {
    const slot = slotFor(`${where}(${parameter.name})`, parameter.layers);
    const step = { ...namedStep(parameter.name), type: slot?.type, isHidden: slot?.options.writeOnly };
    return slot ? { index, slot, isRest: parameter.isRest, step } : [];
  });
  warnOfMinifiedNames(where, methods, rules.length > 0 ? declared : parameters.map(({ index }) => declared[index]!));
  return {
    name,
    names,
    parameters,
    defaultSequence: type && defaultSequenceOf(type),
    crossParameter: rules.length > 0 ? { ...makeSlot(where, undefined, []), rules } : undefined,
    returns: slotFor(`${where}()`, onMethod),
    marker: methods.flatMap(({ declarations }) => declarations.filter(isMethodMarker)).at(-1),
  };
}

/** Whether a call has anything to check. */
export const hasRules = ({ parameters, crossParameter, returns }: Signature): boolean =>
  parameters.length > 0 || crossParameter !== undefined || returns !== undefined;

/** Groups come from the method, else from the class. */
export const signatureGroups = (signature: Signature, type: Class | undefined): readonly Group[] =>
  groupsAmong((signature.marker ?? (type && classMarker(type)))?.hints ?? []);

const signatures = new WeakMap<Class, Map<string, Signature>>();

/** The signature of a method, or for the name `constructor` that of the constructor. */
export function signatureOf(type: Class, name: string, scope: MemberScope): Signature {
  const known = getOrSet(signatures, type, () => new Map());
  return getOrSet(known, `${scope} ${name}`, () =>
    name === 'constructor'
      ? planSignature('', type.name, declaredConstructor(type), type)
      : planSignature(type.name, name, declaredMethods(type, name, scope), type),
  );
}

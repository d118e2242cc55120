import { lazy } from '../../core/cache.js';
import { jsonStructureIn } from '../../core/text.js';
import { isBlank, isPlainObject } from '../../core/values.js';
import { BooleanType } from '../../types/boolean.js';
import type { ConversionContext, TextShape, TypeDefinition } from '../../types/definition.js';
import { distinctSet } from '../../types/distinct.js';
import { isEmptyUpload } from '../../types/file.js';
import { DateType } from '../../types/time/date.js';
import { type Outline, type Shape, hasKind, objectShapesFor, placeOfShape, shapesAt, shapesFor } from './outline.js';

// A query or a form has only text, so it is given the types that the schema wants. That takes two steps, and the binder
// applies its restrictions between them: `shaped` makes data like JSON's, and `completed` makes what JSON has not.
// JSON itself needs only the second step.

const NUMBER = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A whole number that a `number` would round stays text, which the schema refuses or coerces by itself. */
function numberIn(text: string): number | undefined {
  const number = NUMBER.test(text.trim()) ? Number(text) : NaN;
  const isExact = /[.e]/i.test(text) ? Number.isFinite(number) : Number.isSafeInteger(number);
  return isExact ? number : undefined;
}

/** What one of bindwell's own types makes of text. */
const convertedBy = (type: unknown, text: string, context?: ConversionContext): unknown =>
  (type as { written: { definition(): TypeDefinition } }).written.definition().convert(text, context!);

/** Whether what was sent goes to the schema as it is, since the schema may take anything there. */
const isOpen = (shapes: readonly Shape[]): boolean =>
  shapes.length === 0 ||
  shapes.some(({ kind, isPreprocessed }) => isPreprocessed || kind === 'any' || kind === 'unknown');

/** Whether the schema takes some text as it is: this text, if one is given. */
const takesText = (shapes: readonly Shape[], text?: string): boolean =>
  isOpen(shapes) ||
  shapes.some((shape) => shape.kind === 'string' && (text === undefined || (shape.values?.includes(text) ?? true)));

const isList = (shapes: readonly Shape[]): boolean => !takesText(shapes) && hasKind(shapes, 'list');
const isStructure = (shapes: readonly Shape[]): boolean => !takesText(shapes) && hasKind(shapes, 'list', 'object');

/** A comma separates only where it cannot be part of an element. */
function listIn(text: string, shapes: readonly Shape[]): unknown[] {
  if (text === '') return [];
  const first = shapesAt(shapes, 0, text);
  if (isList(first)) return [[text]];
  const pieces = takesText(first) || isStructure(first) ? [text] : text.split(',').map((piece) => piece.trim());
  return pieces.map((piece, index) => shaped(piece, shapesAt(shapes, index, piece)));
}

/** The number or the boolean that some text stands for, if the schema wants one and does not take the text itself. */
export function scalarIn(text: string, shapes: readonly Shape[]): number | boolean | undefined {
  if (takesText(shapes, text)) return undefined;
  const flag = hasKind(shapes, 'boolean') ? convertedBy(BooleanType, text) : undefined;
  return (hasKind(shapes, 'number') ? numberIn(text) : undefined) ?? (typeof flag === 'boolean' ? flag : undefined);
}

function shapedText(text: string, shapes: readonly Shape[]): unknown {
  const scalar = scalarIn(text, shapes);
  if (scalar !== undefined) return scalar;
  const structure = isStructure(shapes) ? jsonStructureIn(text) : undefined;
  if (structure && !Array.isArray(structure)) return hasKind(shapes, 'object') ? structure : listIn(text, shapes);
  if (!isList(shapes)) return text;
  return structure && !takesText(shapesAt(shapes, 0, undefined)) ? structure : listIn(text, shapes);
}

/** What does not fit is left for the schema to refuse. */
function shaped(sent: unknown, shapes: readonly Shape[]): unknown {
  if (typeof sent === 'string') return takesText(shapes, sent) ? sent : shapedText(sent, shapes);
  if (isOpen(shapes)) return sent;
  if (Array.isArray(sent)) return sent.map((element, index) => shaped(element, shapesAt(shapes, index, element)));
  if (!isPlainObject(sent)) return isList(shapes) && sent !== null ? [sent] : sent;
  const objects = objectShapesFor(shapes, sent);
  return Object.fromEntries(
    Object.entries(sent).map(([name, one]) => [name, shaped(one, shapesAt(objects, name, one))]),
  );
}

function completedText(text: string, shapes: readonly Shape[], context: ConversionContext): unknown {
  const wants = (kind: Shape['kind']): boolean => shapes.some((shape) => shape.kind === kind && !shape.coerces);
  if (wants('bigint') && /^-?\d{1,1000}$/.test(text)) return BigInt(text);
  const date = wants('date') ? convertedBy(DateType, text, context) : undefined;
  return date instanceof Date ? date : text;
}

/** An optional e-mail address or date, which the schema would refuse if it were empty. */
const isOptionalFormat = (shapes: readonly Shape[]): boolean =>
  hasKind(shapes, 'absent', 'default', 'null') &&
  !isOpen(shapes) &&
  shapes.every((shape) => shape.kind !== 'string' || shape.hasFormat);

/** Whether a box of a form was left empty, where the schema does not take the empty text as a value. */
export const isEmptyInput = (sent: unknown, shapes: readonly Shape[]): boolean =>
  isEmptyUpload(sent) || (isBlank(sent) && (!takesText(shapes, sent as string) || isOptionalFormat(shapes)));

/** What an empty box of a form stands for: `null` if the schema needs that, and else `undefined`. */
export const noValue = (shapes: readonly Shape[]): null | undefined =>
  hasKind(shapes, 'null') && !hasKind(shapes, 'absent', 'default') ? null : undefined;

function completed(sent: unknown, shapes: readonly Shape[], context: ConversionContext, isForm: boolean): unknown {
  if (isForm && isEmptyInput(sent, shapes)) return noValue(shapes);
  if (isOpen(shapes) || (typeof sent === 'string' && takesText(shapes, sent))) return sent;
  if (typeof sent === 'string') return completedText(sent, shapes, context);
  if (Array.isArray(sent)) {
    const elements = sent
      .filter((element) => !isForm || !isEmptyUpload(element))
      .map((element, index) => completed(element, shapesAt(shapes, index, element), context, isForm));
    const lists = shapes.filter((shape) => shape.kind === 'list');
    return lists.length > 0 && lists.every(({ isSet }) => isSet) ? distinctSet(elements) : elements;
  }
  if (!isPlainObject(sent)) return sent;
  const objects = objectShapesFor(shapes, sent);
  const entries = Object.entries(sent)
    .map(([name, one]) => [name, completed(one, shapesAt(objects, name, one), context, isForm)] as const)
    .filter(([, one]) => !isForm || one !== undefined);
  return objects.length > 0 && objects.every(({ isMap }) => isMap) ? new Map(entries) : Object.fromEntries(entries);
}

/** Whether JSON has no value of a shape, so that the document shows a string, an array or an object in its place. */
const isBeyondJson = (shape: Shape): boolean =>
  (hasKind([shape], 'date', 'bigint') && !shape.coerces) || 'isSet' in shape || 'isMap' in shape;

/** How a schema takes the text of a query, a form, a path, a header or a cookie. Nothing is read until it is asked for. */
export function textShapeOf(outline: Outline): TextShape {
  const completesJson = lazy(() => placeOfShape(outline, isBeyondJson) !== undefined);
  return {
    get isList() {
      return isList(outline());
    },
    get isStructure() {
      return isStructure(outline());
    },
    get isFile() {
      return hasKind(outline(), 'file') || hasKind(shapesAt(outline(), 0, undefined), 'file');
    },
    read: (sent) => shaped(sent, shapesFor(outline, sent)),
    complete: (sent, context, isForm) =>
      isForm || completesJson() ? completed(sent, shapesFor(outline, sent), context, isForm) : sent,
  };
}

// Random routes: arguments, options, and a handler that uses all that it is given.
import * as b from 'bindwell';
import { opaque, scalars, upload } from './scalars.js';
import { anyShape, listOf, modelShape, oneOfShape, rulesFor, trusting } from './shapes.js';

const FORMS = ['application/json', 'application/x-www-form-urlencoded', 'multipart/*', 'text/plain'];
const PATTERNS = ['a', 'b', 'c.*', '*.a', 'a[*].b', 'd[*]', 'next.*', 'name', '*'];

const validator = b.createValidator({
  messages: { en: { typeMismatch: '{0} cannot be {validatedValue}', a: 'A' }, de: { NotNull: '{0} fehlt' } },
});

const objectShape = (random) =>
  random.pick([modelShape, modelShape, modelShape, oneOfShape, () => random.pick(opaque)])(random, 3);
const plainShape = (random) => (random.chance(0.3) ? listOf(random, random.pick(scalars)) : random.pick(scalars));
const partShape = (random) => random.pick([upload, listOf(random, upload), anyShape(random, 2)]);

/** Each resolver, with where a client puts its value and the types that it takes. */
const wholes = [
  { resolver: 'RequestBody', place: 'json', shapeOf: objectShape },
  { resolver: 'RequestBody', place: 'json', shapeOf: (random) => anyShape(random, 3) },
  { resolver: 'RequestBody', place: 'body', shapeOf: objectShape, options: { consumes: FORMS } },
  { resolver: 'ModelAttribute', place: 'form', shapeOf: objectShape },
  { resolver: 'ModelAttribute', place: 'form', shapeOf: objectShape },
  { resolver: 'RequestPart', place: 'part', shapeOf: partShape },
  { resolver: 'RequestParam', place: 'parameter', shapeOf: (random) => anyShape(random, 2) },
];
const extras = [
  { key: 'q', resolver: 'RequestParam', place: 'query', shapeOf: plainShape },
  { key: 'id', resolver: 'PathVariable', place: 'path', shapeOf: plainShape },
  { key: 'x-note', resolver: 'RequestHeader', place: 'header', shapeOf: plainShape },
  { key: 'session', resolver: 'CookieValue', place: 'cookie', shapeOf: plainShape },
];

function argumentOf(random, { key = 'value', resolver, place, shapeOf, options }) {
  const shape = shapeOf(random);
  const isWhole = ['RequestBody', 'ModelAttribute'].includes(resolver);
  const hasTarget = isWhole && shape.paths !== undefined && random.chance(0.25);
  const all = {
    ...shape.options,
    ...options,
    ...(hasTarget && { target: async () => new shape.type() }),
    ...(resolver !== 'ModelAttribute' && random.chance(0.3) && { required: false }),
  };
  const annotations = [...rulesFor(random, shape).rules, ...(shape.hasModels ? [b.Valid()] : [])];
  const description = `${key}: ${resolver}(${shape.name}, ${Object.keys(all)})`;
  return { key, place, shape, description, declared: b[resolver](shape.type, ...annotations, all) };
}

function initBinderFor(random) {
  const [method, patterns] = [
    random.pick(['setAllowedFields', 'setDisallowedFields', 'setRequiredFields']),
    random.some(PATTERNS, 0.25),
  ];
  const converts = random.chance(0.3);
  return (binder) => {
    if (!binder.targetType) return;
    binder[method](method === 'setRequiredFields' ? ['a'] : patterns);
    if (converts) binder.registerConverter(Boolean, (text) => text.toLowerCase() === 'ja');
  };
}

function optionsOf(random, directory) {
  const choices = [
    { unknownFields: 'reject' },
    { partial: true },
    { timeZone: random.pick(['Europe/Paris', 'Pacific/Apia']) },
    { validator },
    { onError: 'throw' },
    { initBinder: initBinderFor(random) },
    { locale: (request) => request.query.lang },
    { uploads: { directory } },
    { errorResponse: { status: 422, body: ({ errors, detail }) => ({ errors, detail }) } },
    { limits: { [random.pick(['depth', 'keys', 'errors', 'files', 'fileBytes', 'digits', 'listGaps'])]: 3 } },
  ];
  return Object.assign({}, ...random.some(choices, 0.2));
}

/** What a page does that shows a form again. */
function shownAgain(result, { shape }) {
  for (const path of [...(shape.paths ?? []), ...result.fieldErrors.map(({ field }) => field)]) {
    result.getFieldValue(path);
    result.getFieldErrors(path);
  }
  return { errors: JSON.parse(JSON.stringify(result.allErrors)), suppressed: result.suppressedFields.length };
}

/** A route for `host.listener`, with the arguments that a client needs to know. */
export function randomRoute(random, host, { name, directory }) {
  const declared = [random.pick(wholes), ...random.some(extras, 0.15)].map((one) => argumentOf(random, one));
  const options = optionsOf(random, directory);
  const args = Object.fromEntries(declared.map((argument) => [argument.key, argument.declared]));
  if (random.chance(0.4)) args.result = b.BindingResultOf('value');
  function handler(bound) {
    const { result } = bound;
    const isComplete = !result?.hasErrors() && !options.partial;
    for (const { key, shape } of isComplete ? declared : []) trusting(shape, { isRequired: false })(bound[key]);
    for (const { key } of declared) JSON.stringify(b.toPlain(bound[key]));
    if (isComplete && declared[0].shape.paths) JSON.parse(b.toJson(bound.value ?? null, declared[0].shape.type));
    return result ? shownAgain(result, declared[0]) : {};
  }
  const earlier = random.chance(0.2) ? [host.bind({ token: b.RequestParam(String, { required: false }) })] : [];
  const settings = [...Object.keys(options), ...earlier.map(() => 'a bind before'), ...(args.result ? ['result'] : [])];
  return {
    name,
    path: args.id ? `/${name}/:id` : `/${name}`,
    use: [...earlier, host.bind(args, options)],
    handler,
    declared,
    description: `${declared.map(({ description }) => description).join('; ')}; ${settings}`,
  };
}

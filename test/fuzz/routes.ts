// Random routes: arguments, options, and a handler that uses all that it is given.
import * as b from 'bindwell';
import { sampler } from './odd-values.js';
import { jsonOf } from './requests.js';
import { anyScalar, opaque, upload, uploadForSchema } from './scalars.js';
import { Strict, anyShape, listOf, modelShape, oneOfShape, rulesFor, trusting } from './shapes.js';

const FORMS = ['application/json', 'application/x-www-form-urlencoded', 'multipart/*', 'text/plain'];
const PATTERNS = ['a', 'b', 'c.*', '*.a', 'a[*].b', 'b[*]', 'next.*', 'name', '*'];

const validator = b.createValidator({
  messages: { en: { typeMismatch: '{0} cannot be {validatedValue}', a: 'A' }, de: { NotNull: '{0} fehlt' } },
});

const objectShape = (author) =>
  author.pick([modelShape, modelShape, modelShape, oneOfShape, () => author.pick(opaque)])(author, 3);
const plainShape = (author) => (author.chance(0.3) ? listOf(author, anyScalar(author)) : anyScalar(author));
const partShape = (author) => author.pick([upload, uploadForSchema, listOf(author, upload), anyShape(author, 2)]);

/** Each resolver, with where a client puts its value and the types that it takes. */
const wholes = [
  { resolver: 'RequestBody', place: 'json', shapeOf: objectShape },
  { resolver: 'RequestBody', place: 'json', shapeOf: (author) => anyShape(author, 3) },
  { resolver: 'RequestBody', place: 'body', shapeOf: objectShape, options: { consumes: FORMS } },
  { resolver: 'ModelAttribute', place: 'form', shapeOf: objectShape },
  { resolver: 'ModelAttribute', place: 'form', shapeOf: objectShape },
  { resolver: 'RequestPart', place: 'part', shapeOf: partShape },
  { resolver: 'RequestParam', place: 'parameter', shapeOf: (author) => anyShape(author, 2) },
];
const extras = [
  { key: 'q', resolver: 'RequestParam', place: 'query', shapeOf: plainShape },
  { key: 'id', resolver: 'PathVariable', place: 'path', shapeOf: plainShape },
  { key: 'x-note', resolver: 'RequestHeader', place: 'header', shapeOf: plainShape },
  { key: 'session', resolver: 'CookieValue', place: 'cookie', shapeOf: plainShape },
];

/** The options that bind onto a stored object. Each request gets a new one, with the same content. */
function storedOptions(author, shape, stored) {
  const content = jsonOf(sampler(author, 0)(shape));
  const { hasCreators } = author;
  const load = b.createBinder(shape.type, b.NotValidated());
  const target = async () => {
    const { lookups } = author;
    const loaded = await load.async(JSON.parse(content));
    author.lookups = lookups;
    // Where a creator has made no instance, the object is not one that could have been stored.
    const row = hasCreators && loaded.hasErrors() ? undefined : loaded.target;
    stored.push(row);
    return row;
  };
  const assign = async (row, changes) => void stored.push(changes, Object.assign(row, changes));
  const assigns = hasCreators || author.chance(0.3);
  return { target: author.wrap(target), ...(assigns && { assign: author.wrap(assign) }) };
}

function argumentOf(author, { key = 'value', resolver, place, shapeOf, options }, stored) {
  const shape = shapeOf(author);
  const isWhole = ['RequestBody', 'ModelAttribute'].includes(resolver);
  const hasTarget = isWhole && shape.hasModels && !shape.options && author.chance(0.3);
  const all = {
    ...shape.options,
    ...options,
    ...(hasTarget && storedOptions(author, shape, stored)),
    ...(resolver !== 'ModelAttribute' && author.chance(0.3) && { required: false }),
  };
  const marker = author.chance(0.2) ? b.Validated(b.Default, Strict) : author.marker();
  const annotations = [...rulesFor(author, shape).rules, ...(shape.hasModels ? [marker] : [])];
  const description = `${key}: ${resolver}(${shape.name}, ${Object.keys(all)})`;
  const declared = b[resolver](shape.type, ...annotations, all);
  const unchecked = b[resolver](shape.type, ...(shape.hasModels ? [b.NotValidated()] : []), {
    ...shape.options,
    ...options,
  });
  return { key, place, shape, description, declared, unchecked };
}

function initBinderFor(author) {
  const [method, patterns] = [
    author.pick(['setAllowedFields', 'setDisallowedFields', 'setRequiredFields']),
    author.some(PATTERNS, 0.25),
  ];
  const converts = author.chance(0.3);
  return (binder) => {
    if (!binder.targetType) return;
    binder[method](method === 'setRequiredFields' ? ['a'] : patterns);
    if (converts)
      binder.registerConverter(
        Boolean,
        author.wrap((text) => text.toLowerCase() === 'ja'),
      );
  };
}

function optionsOf(author, directory) {
  const choices = [
    { unknownFields: 'reject' },
    { partial: !author.hasCreators },
    { coerce: false },
    { timeZone: author.pick(['Europe/Paris', 'Pacific/Apia']) },
    { timeZone: author.wrap(({ headers }) => (headers['accept-language'] ? 'Asia/Tokyo' : 'UTC')) },
    { validator },
    { onError: 'throw' },
    { initBinder: author.wrap(initBinderFor(author)) },
    { locale: author.wrap((request) => request.query.lang) },
    { uploads: { directory } },
    { errorResponse: { status: 422, body: ({ errors, detail, truncated }) => ({ errors, detail, truncated }) } },
    { limits: { [author.pick(['depth', 'keys', 'errors', 'files', 'fileBytes', 'digits', 'listGaps'])]: 3 } },
  ];
  const options = Object.assign({}, ...author.some(choices, 0.2));
  if (!author.initBinder) return options;
  return { ...options, initBinder: (binder) => (author.initBinder(binder, options), options.initBinder?.(binder)) };
}

/** What a page does that shows a form again. */
function shownAgain(result, { shape }) {
  for (const path of [...(shape.paths ?? []), ...result.fieldErrors.map(({ field }) => field)]) {
    result.getFieldValue(path);
    result.getFieldErrors(path);
  }
  // One of the message codes has the name of a class, as documented.
  const errors = JSON.parse(JSON.stringify(result.allErrors, (key, value) => (key === 'codes' ? undefined : value)));
  return { errors, truncated: result.truncated, suppressed: result.suppressedFields.length };
}

/** The same route as the method of a controller, with one of Spring's paths, a condition and an exception handler. */
function controllerFor(author, { name, args, options, middleware, handler }) {
  const variable = args.id ? author.pick(['/{id}', '/{id:[^!]+}', '/{*id}']) : '';
  const mapping = { ...options, method: ['GET', 'POST'], params: ['!lang'], middleware, nulls: 'omit' };
  @b.Controller(`/${name}`)
  class Routes {
    @b.RequestMapping([variable, `/all${variable}`], mapping)
    @b.Params(args)
    serve(...values) {
      return handler(Object.fromEntries(Object.keys(args).map((key, index) => [key, values[index]])));
    }

    @b.ExceptionHandler(b.NotFoundError, { status: 410 })
    gone({ message }) {
      return { message };
    }
  }
  return new (author.named(Routes))();
}

/** A route for `host.listener`, with what a client needs to know. `seen` gets each stored object and handler's arguments. */
export function randomRoute(author, host, { name, directory, seen }) {
  author.hasCreators = false;
  const declared = [author.pick(wholes), ...author.some(extras, 0.15)].map((one) => argumentOf(author, one, seen));
  const options = optionsOf(author, directory);
  const args = Object.fromEntries(declared.map((argument) => [argument.key, argument.declared]));
  if (author.chance(0.4)) args.result = b.BindingResultOf('value');
  if (author.chance(0.1)) args.paging = b.Pageable({ sort: ['a', 'b'], maxSize: 50 });
  function handler({ result, ...bound }) {
    seen.push(bound);
    const isComplete = !result?.hasErrors() && !options.partial;
    for (const { key, shape } of isComplete ? declared : []) trusting(shape, { isRequired: false })(bound[key]);
    for (const { key } of declared) JSON.stringify(b.toPlain(bound[key]));
    if (isComplete && declared[0].shape.paths) JSON.parse(b.toJson(bound.value ?? null, declared[0].shape.type));
    return result ? shownAgain(result, declared[0]) : {};
  }
  const earlier = author.chance(0.2) ? [host.bind({ token: b.RequestParam(String, { required: false }) })] : [];
  const settings = [...Object.keys(options), ...earlier.map(() => 'a bind before'), ...(args.result ? ['result'] : [])];
  const isMethod = author.chance(0.2);
  if (isMethod) settings.push('a controller');
  const path = args.id ? `/${name}/:id` : `/${name}`;
  const unchecked = Object.fromEntries(declared.map((argument) => [argument.key, argument.unchecked]));
  const otherOptions = {
    partial: !author.hasCreators,
    initBinder: (binder) => binder.targetType && binder.setDisallowedFields('a'),
  };
  return {
    name,
    path,
    ...(isMethod
      ? { controller: controllerFor(author, { name, args, options, middleware: earlier, handler }) }
      : { use: [...earlier, host.bind(args, options)] }),
    handler,
    declared,
    isPaged: 'paging' in args,
    other: author.hasOtherRoute && {
      path: `/other${path}`,
      use: [host.bind(unchecked, otherOptions)],
      handler: () => ({}),
    },
    description: `${declared.map(({ description }) => description).join('; ')}; ${settings}`,
  };
}

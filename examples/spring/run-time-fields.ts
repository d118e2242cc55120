// A form whose fields are posted first, and whose submissions are then checked against them.
import {
  type Binder,
  Controller,
  HttpMessageNotReadableError,
  Json,
  NotFoundError,
  Params,
  PathVariable,
  PostMapping,
  PutMapping,
  RequestBody,
  RequestHeader,
  type SchemaData,
  SchemaDefinitionError,
  Valid,
  createBinder,
  defineSchemas,
} from 'bindwell';

type Fields = SchemaData['models'][string]['fields'];

const survey: Fields = { age: { type: 'int' } };

// Whoever defines a form can write a slow Pattern, so put authentication before `define` with the middleware option.
@Controller('/spring/forms', { tags: ['From Spring'] })
export class FormController {
  readonly #binders = new Map<string, Binder<object>>();

  constructor() {
    this.define('survey', survey);
  }

  @PutMapping('/{name}', { status: 204, summary: "Define a form's fields" })
  @Params({ name: PathVariable(String, { example: 'survey' }), fields: RequestBody(Json, { example: survey }) })
  define(name: string, fields: unknown): void {
    try {
      const { models } = defineSchemas({ models: { Submission: { fields: fields as Fields } } });
      this.#binders.set(name, createBinder(models.Submission, Valid()));
    } catch (cause) {
      throw cause instanceof SchemaDefinitionError ? new HttpMessageNotReadableError(cause.message, { cause }) : cause;
    }
  }

  @PostMapping('/{name}/submissions', { status: 201, summary: 'Submit a form' })
  @Params({
    name: PathVariable(String, { example: 'survey' }),
    values: RequestBody(Json, { example: { age: 36 } }),
    locale: RequestHeader(String, { name: 'Accept-Language', required: false }),
  })
  submit(name: string, values: unknown, locale: string | undefined): object {
    const binder = this.#binders.get(name);
    if (!binder) throw new NotFoundError('There is no such form.');
    return binder(values, { locale }).throwIfErrors();
  }
}

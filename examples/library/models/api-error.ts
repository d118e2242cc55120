import { ListOf, Model, Optional } from 'bindwell';

class ErrorDetail extends Model({ field: [String, Optional()], message: String }) {}

/** The body of every error of the API. */
export class ApiError extends Model({ error: String, message: String, details: ListOf(ErrorDetail) }) {}

import { InputError } from '../errors';

/** A JSONPath or XPath expression is wrong, or asks for more than a limit allows. */
export class PathError extends InputError {
  override readonly name: string = 'PathError';
}

/** The text under a query is not the JSON or XML that the query needs. */
export class MalformedDataError extends InputError {
  override readonly name = 'MalformedDataError';
}

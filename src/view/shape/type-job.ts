import { MalformedDataError } from '../../query/errors';
import { readWhole } from '../body-file';
import { JsonValidator } from '../json-validator';
import type { TypeJob } from '../protocol';
import { jsonSchemaOf } from './json-schema';
import { shapeOf } from './shape';
import { typeScriptOf } from './typescript';

export function runTypeJob(job: TypeJob): string {
  const bytes = readWhole(job);
  const validator = new JsonValidator(false);
  if (!validator.accept(bytes, 0, bytes.length) || !validator.isComplete) {
    throw new MalformedDataError('The body is not whole, valid JSON, so it has no type.');
  }
  const shape = shapeOf(new TextDecoder().decode(bytes));
  return job.notation === 'typescript' ? typeScriptOf(shape) : jsonSchemaOf(shape);
}

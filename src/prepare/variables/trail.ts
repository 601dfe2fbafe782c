import type { VariableDefinition } from '../../syntax/tree';
import { CycleError, LimitError } from '../errors';
import { DEEPEST_VARIABLE_NESTING } from '../limits';
import type { InFile } from '../request-file';

/** The variables being expanded, innermost first. */
export interface Trail {
  readonly name: string;
  readonly identity: object | string;
  readonly definition?: InFile<VariableDefinition>;
  readonly outer?: Trail;
  readonly depth: number;
}

/** Throws for a circle, and for nesting past the limit. */
export function enter(
  outer: Trail | undefined,
  name: string,
  identity: Trail['identity'],
  definition?: Trail['definition'],
): Trail {
  const names = [name];
  for (let step = outer; step; step = step.outer) {
    names.unshift(step.name);
    if (step.identity === identity)
      throw new CycleError(`These variables refer to each other in a circle: ${names.join(' → ')}.`);
  }
  const depth = (outer?.depth ?? 0) + 1;
  if (depth > DEEPEST_VARIABLE_NESTING)
    throw new LimitError(`Variables nest deeper than the limit of ${DEEPEST_VARIABLE_NESTING}.`);
  return { name, identity, definition, outer, depth };
}

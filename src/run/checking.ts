import { parseAssertion } from '../checks/assertion';
import { evaluateAssertion } from '../checks/evaluate';
import { isMeasure, measureProblem } from '../checks/measures';
import type { CheckResult } from '../checks/results';
import type { ScriptOutcome, ScriptSource } from '../checks/script-call';
import { takesValue } from '../checks/vocabulary';
import type { ReceivedResponse } from '../body/response';
import { InputError } from '../errors';
import type { RequestFile } from '../prepare/request-file';
import type { Scope } from '../prepare/variables/scope';
import type { RequestNode, Token } from '../syntax/tree';
import { Skip } from './ledger';

export interface CheckContext {
  readonly response: ReceivedResponse;
  readonly durationMs: number;
  readonly signal: AbortSignal;
  readonly scope: Scope;
  readonly runScript: (script: ScriptSource) => Promise<ScriptOutcome>;
}

/** Reads the `??` lines before anything is sent, so that a mistake in one has no side effect on the server. */
export function readAssertions(
  lines: readonly Token[],
  file: RequestFile,
): ((context: CheckContext) => Promise<CheckResult>)[] {
  return lines.map((line) => {
    const location = file.locate(line.start);
    const assertion = parseAssertion(line.text);
    if ('problem' in assertion) throw new InputError(assertion.problem, { location });
    return ({ scope, ...context }) =>
      evaluateAssertion(assertion, { ...context, location, substitute: (text) => scope.text({ ...line, text }) }).catch(
        (error: unknown) => {
          // The request has gone out, so it is too late to skip it.
          if (!(error instanceof Skip)) throw error;
          return { name: line.text, passed: false, location, message: `This cannot be checked. ${error.message}` };
        },
      );
  });
}

/**
 * Refuses a status or duration whose placeholder is already known to give no number. `lenient` must send nothing, and
 * leave standing what has no value. What a response or its script supplies is checked when the assertion runs.
 */
export async function refuseBadMeasures(node: RequestNode, file: RequestFile, lenient: Scope): Promise<void> {
  if (node.scriptsAfter.length > 0) return;
  for (const line of node.assertions) {
    const assertion = line.text.includes('{{') ? parseAssertion(line.text) : undefined;
    if (!assertion || 'problem' in assertion) continue;
    const { subject, operator, expected } = assertion;
    if (!isMeasure(subject) || !takesValue(operator) || expected.includes('.response.')) continue;
    const value = await lenient.text({ ...line, text: expected });
    const problem = value.includes('{{') ? undefined : measureProblem(subject, operator, value);
    if (problem) throw new InputError(problem, { location: file.locate(line.start) });
  }
}

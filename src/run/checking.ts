import { parseAssertion } from '../checks/assertion';
import { evaluateAssertion } from '../checks/evaluate';
import type { CheckResult } from '../checks/results';
import type { ScriptOutcome, ScriptSource } from '../checks/script-call';
import type { ReceivedResponse } from '../body/response';
import { InputError } from '../errors';
import type { RequestFile } from '../prepare/request-file';
import type { Scope } from '../prepare/variables/scope';
import type { Token } from '../syntax/tree';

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
      evaluateAssertion(assertion, { ...context, location, substitute: (text) => scope.text({ ...line, text }) });
  });
}

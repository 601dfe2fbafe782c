import { cached } from '../../cached';
import { parseAssertion } from '../../checks/assertion';
import { undefinedRequest } from '../../prepare/variables/undefined';
import type { Severity, Token } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import { referencedNames } from '../templates';
import { finding, gravestFor, type Finding, type RequestCheck } from './finding';

/** A `@ref` to a request that does not exist. */
export function referenceCheck(analysis: Analysis): RequestCheck {
  return (request, findings) => {
    if (request.directives.length === 0) return;
    for (const referenced of referencedNames(request))
      findings.push(...ifUnknown(referenced, gravestFor(request), analysis));
  };
}

export function unknownRunTargets(analysis: Analysis): Finding[] {
  const { runs } = analysis.file.document;
  return runs.flatMap(({ kind, target }) => (kind === 'request' ? ifUnknown(target, 'error', analysis) : []));
}

function ifUnknown(name: Token, severity: Severity, { file, obstacles }: Analysis): Finding[] {
  if (obstacles.length > 0 || file.findRequest(name.text, name.start)) return [];
  return [finding(severity, 'undefined-request', name, undefinedRequest(name.text).message, { subject: name.text })];
}

export function assertionCheck(): RequestCheck {
  const parsed = new Map<string, ReturnType<typeof parseAssertion>>();
  return (request, findings) => {
    for (const line of request.assertions) {
      const assertion = cached(parsed, line.text, () => parseAssertion(line.text));
      if ('problem' in assertion)
        findings.push(finding(gravestFor(request), 'invalid-assertion', line, assertion.problem));
    }
  };
}

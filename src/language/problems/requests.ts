import { cached } from '../../cached';
import { parseAssertion } from '../../checks/assertion';
import { undefinedRequest } from '../../prepare/variables/undefined';
import type { Severity, Token } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import { referencedNames } from '../templates';
import { finding, gravestFor, type Finding, type RequestCheck } from './finding';

/** A name that an earlier request has, and a `@ref` to a request that does not exist. */
export function nameCheck(analysis: Analysis): RequestCheck {
  const { file } = analysis;
  return (request, findings) => {
    if (request.directives.length === 0) return;
    const { name } = request;
    const first = name && file.requestsNamed(name.text)[0]?.name;
    if (name && first && first !== name) {
      const related = file.locate(first.start);
      const message = `The name ${name.text} is already used on line ${related.line}. A reference means the nearest one above it.`;
      findings.push(finding('warning', 'duplicate-name', name, message, { subject: name.text, related }));
    }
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

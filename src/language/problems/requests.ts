import { cached } from '../../cached';
import { parseAssertion } from '../../checks/assertion';
import { undefinedRequest } from '../../prepare/variables/undefined';
import type { HttpDocument, Severity, Token } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import { referencedNames } from '../templates';
import { finding, gravestFor, type Finding } from './finding';

/** Names that two requests have, and `@ref` and `run` lines that name none. */
export function nameProblems({ file, obstacles }: Analysis): Finding[] {
  const findings: Finding[] = [];
  const requireRequest = (name: Token, severity: Severity): void => {
    if (obstacles.length > 0 || file.findRequest(name.text, name.start)) return;
    const { message } = undefinedRequest(name.text);
    findings.push(finding(severity, 'undefined-request', name, message, { subject: name.text }));
  };
  for (const request of file.document.requests) {
    const { name } = request;
    const first = name && file.requestsNamed(name.text)[0]?.name;
    if (name && first && first !== name) {
      const related = file.locate(first.start);
      const message = `The name ${name.text} is already used on line ${related.line}. A reference means the nearest one above it.`;
      findings.push(finding('warning', 'duplicate-name', name, message, { subject: name.text, related }));
    }
    for (const referenced of referencedNames(request)) requireRequest(referenced, gravestFor(request));
  }
  for (const { kind, target } of file.document.runs) if (kind === 'request') requireRequest(target, 'error');
  return findings;
}

export function assertionProblems({ requests }: HttpDocument): Finding[] {
  const findings: Finding[] = [];
  const parsed = new Map<string, ReturnType<typeof parseAssertion>>();
  for (const request of requests) {
    for (const line of request.assertions) {
      const assertion = cached(parsed, line.text, () => parseAssertion(line.text));
      if ('problem' in assertion)
        findings.push(finding(gravestFor(request), 'invalid-assertion', line, assertion.problem));
    }
  }
  return findings;
}

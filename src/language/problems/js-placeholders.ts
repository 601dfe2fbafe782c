import { parseAssertion } from '../../checks/assertion';
import { placeholdersIn } from '../../syntax/placeholders';
import { slice } from '../../syntax/source-line';
import type { RequestNode } from '../../syntax/tree';
import { finding, type Finding } from './finding';

/** A value must never become code, so `?? js !response.body.includes("{{token}}")` looks for the braces. */
export function checkJsPlaceholders({ assertions }: RequestNode, findings: Finding[]): void {
  for (const line of assertions) {
    const assertion = line.text.includes('{{') ? parseAssertion(line.text) : undefined;
    if (!assertion || 'problem' in assertion || assertion.subject !== 'js') continue;
    const start = slice(line, 'js'.length).start - line.start;
    for (const placeholder of placeholdersIn(slice(line, start, start + assertion.argument.length))) {
      const message = 'A placeholder is not filled in inside JavaScript. Variables are globals there.';
      findings.push(
        finding('warning', 'placeholder-in-js', placeholder, message, { subject: placeholder.expression.text }),
      );
    }
  }
}

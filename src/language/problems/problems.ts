import type { Analysis } from '../analysis';
import { duplicateNameCheck } from './duplicate-names';
import { fileProblems, obstacleProblems } from './files';
import type { Finding } from './finding';
import { bodyCheck, checkAuthorization } from './headers';
import { checkJsPlaceholders } from './js-placeholders';
import { checkJson } from './json-body';
import { checkSecrets, secretsInDefinitions } from './literal-secrets';
import { assertionCheck, referenceCheck, unknownRunTargets } from './requests';
import { unclosedCheck, unclosedInDefinitions } from './unclosed';
import { VariableWalk } from './variable-walk';
import { variableProblems } from './variables';

/** All that is wrong with a file, in the order of its text. Nothing is sent and no script runs. */
export async function findProblems(analysis: Analysis): Promise<Finding[]> {
  const { project } = analysis;
  const { document } = analysis.file;
  const findings: Finding[] = [];
  const checks = [
    duplicateNameCheck(analysis.file),
    referenceCheck(analysis),
    checkAuthorization,
    bodyCheck(analysis),
    unclosedCheck(analysis),
  ];
  const textChecks = [assertionCheck(), checkJsPlaceholders, checkJson, checkSecrets];
  const walk = new VariableWalk(analysis);
  // One pass, because in a large file fetching a request from memory costs more than checking it.
  for (const request of document.requests) {
    for (const check of checks) check(request, findings, document);
    if (!project.soundRequests.has(request.identity)) {
      const before = findings.length;
      for (const check of textChecks) check(request, findings, document);
      if (findings.length === before) project.soundRequests.add(request.identity);
    }
    walk.visit(request);
  }
  return findings
    .concat(document.problems, obstacleProblems(analysis), unknownRunTargets(analysis), secretsInDefinitions(document))
    .concat(
      unclosedInDefinitions(analysis),
      await variableProblems(walk.finish(), analysis),
      await fileProblems(analysis),
    )
    .sort((a, b) => a.start - b.start);
}

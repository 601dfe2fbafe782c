import type { Analysis } from '../analysis';
import { fileProblems, obstacleProblems } from './files';
import type { Finding } from './finding';
import { headerProblems } from './headers';
import { jsonProblems } from './json-body';
import { literalSecrets } from './literal-secrets';
import { assertionProblems, nameProblems } from './requests';
import { variableProblems } from './variables';

/** All that is wrong with a file, in the order of its text. Nothing is sent and no script runs. */
export async function findProblems(analysis: Analysis): Promise<Finding[]> {
  const { document } = analysis.file;
  const groups: (readonly Finding[])[] = [
    document.problems,
    obstacleProblems(analysis),
    nameProblems(analysis),
    assertionProblems(document),
    headerProblems(analysis),
    jsonProblems(document),
    literalSecrets(document),
    await variableProblems(analysis),
    await fileProblems(analysis),
  ];
  return groups.flat().sort((a, b) => a.start - b.start);
}

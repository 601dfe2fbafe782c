import { SHARED } from '../../prepare/environment/entries';
import { splitPath } from '../../prepare/variables/lookup';
import { isSecretName } from '../../secret-names';
import { requestAt } from '../../syntax/locate';
import type { Analysis } from '../analysis';
import { knownVariables } from '../known-names';
import type { Finding } from '../problems/finding';
import { didYouMean } from './did-you-mean';
import { addToEnvironment } from './environment-edit';
import { insertAboveLine, insertBelowLine, type Fix } from './fix';

const DEFINABLE = /^[^\s=:(){}[\]"'$]+$/;

export async function undefinedVariableFixes(
  { subject: name = '', start }: Finding,
  analysis: Analysis,
): Promise<Fix[]> {
  const { environment } = analysis;
  const known = (await knownVariables(analysis, start)).map((variable) => variable.name);
  const similar = didYouMean(name, start, known, analysis);
  const fixes = similar.length > 0 ? similar : didYouMean(splitPath(name)?.root ?? name, start, known, analysis);
  if (environment.set.namesDefining(name).length > 0)
    fixes.push({ title: 'Select another environment', edits: [], selectsEnvironment: true });
  if (!DEFINABLE.test(name)) return fixes;

  fixes.push(defineInFile(name, analysis));
  const section = environment.name ?? SHARED;
  const isPrivate = isSecretName(name);
  const edit = await addToEnvironment({ environment: section, name, value: '', isPrivate }, analysis);
  const where = section === SHARED ? SHARED : `the environment ${section}`;
  if (edit) fixes.push({ ...edit, title: `Add ${name} to ${where} in ${edit.fileName}` });
  const request = requestAt(analysis.file.document, start);
  if (request && start >= request.requestLine.start && start <= request.end) {
    const edits = [insertAboveLine(analysis, request.requestLine.start, `# @prompt ${name}`)];
    fixes.push({ title: `Ask for ${name} on each send`, edits });
  }
  return fixes;
}

/** With the definitions that open the file, or else at its top. */
function defineInFile(name: string, analysis: Analysis): Fix {
  const { file, document } = analysis.file;
  const firstRequest = document.requests[0]?.requestLine.start ?? Infinity;
  const above = document.variables.findLast(({ end }) => end <= firstRequest);
  const text = `@${name} = `;
  const position = { line: above ? document.lines.lineAt(above.end) + 1 : 0, character: text.length };
  return {
    title: `Define ${name} in this file`,
    edits: [above ? insertBelowLine(analysis, above.end, text) : insertAboveLine(analysis, 0, `${text}\n`)],
    caret: { file, position },
  };
}

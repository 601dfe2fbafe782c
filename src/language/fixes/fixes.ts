import path from 'node:path';
import { isInside, portablePath } from '../../prepare/file-access';
import { DYNAMIC_VARIABLES, dynamicName } from '../../prepare/variables/catalog';
import type { Analysis } from '../analysis';
import { entriesOf, splitAtFolder } from '../folder-entries';
import { knownRequests } from '../known-names';
import type { Finding, FindingCode } from '../problems/finding';
import { undefinedVariableFixes } from './define-variable';
import { didYouMean } from './did-you-mean';
import { freeName, replace, type Fix } from './fix';
import { addBlankLine, addContentType, addSeparator, mendComma, moveHeadersUp } from './layout';
import { moveSecretFixes } from './move-secret';

const FIXERS: Partial<Record<FindingCode, (finding: Finding, analysis: Analysis) => Fix[] | Promise<Fix[]>>> = {
  'broken-import': missingFileFixes,
  'duplicate-name': renameDuplicate,
  'dynamic-variable': similarDynamicVariables,
  'header-in-body': moveHeadersUp,
  'invalid-json': mendComma,
  'literal-secret': moveSecretFixes,
  'missing-blank-line': addBlankLine,
  'missing-content-type': addContentType,
  'missing-file': missingFileFixes,
  'missing-host': undefinedVariableFixes,
  'missing-separator': addSeparator,
  'undefined-request': similarRequests,
  'undefined-variable': undefinedVariableFixes,
};

/** The quick fixes for a problem, the likeliest first. */
export async function fixesFor(finding: Finding, analysis: Analysis): Promise<Fix[]> {
  return (await FIXERS[finding.code]?.(finding, analysis)) ?? [];
}

function renameDuplicate(finding: Finding, analysis: Analysis): Fix[] {
  const name = freeName(finding.subject ?? '', (candidate) => analysis.file.findRequest(candidate, 0) !== undefined);
  return [{ title: `Name this request ${name}`, edits: [replace(analysis, finding, name)] }];
}

function similarRequests({ subject = '', start }: Finding, analysis: Analysis): Fix[] {
  return didYouMean(subject, start, knownRequests(analysis, true), analysis);
}

function similarDynamicVariables({ subject = '', start }: Finding, analysis: Analysis): Fix[] {
  const [name = ''] = subject.split(/[\s(]/, 1);
  return dynamicName(name) ? [] : didYouMean(name, start, Object.keys(DYNAMIC_VARIABLES), analysis);
}

async function missingFileFixes({ start, end, related }: Finding, analysis: Analysis): Promise<Fix[]> {
  const { access, file } = analysis;
  const written = file.document.text.slice(start, end);
  if (related || written.includes('{{')) return [];
  const [folder, name] = splitAtFolder(written);
  const entries = await entriesOf(folder, analysis);
  if (entries.some((entry) => entry.name === name)) return [];
  const names = entries.filter(({ isFolder }) => !isFolder).map((entry) => entry.name);
  const fixes = didYouMean(name, start + folder.length, names, analysis);
  const home = access.folderOf(file.file);
  const wanted = home && path.resolve(home, portablePath(written));
  if (!wanted || name === '' || !isInside(access.workspace.root ?? home, wanted)) return fixes;
  const caret = { file: wanted, position: { line: 0, character: 0 } };
  return [...fixes, { title: `Create ${written}`, edits: [], creates: wanted, caret }];
}

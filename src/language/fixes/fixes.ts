import path from 'node:path';
import { isInside, portablePath } from '../../prepare/file-access';
import { DYNAMIC_VARIABLES, dynamicName } from '../../prepare/variables/catalog';
import type { Analysis } from '../analysis';
import { entriesOf, splitAtFolder } from '../folder-entries';
import { knownRequests } from '../known-names';
import type { Finding, FindingCode } from '../problems/finding';
import { mendCutBody, mendDroppedText } from './body-file';
import { undefinedVariableFixes } from './define-variable';
import { didYouMean } from './did-you-mean';
import { freeName, insert, only, replace, type Fix } from './fix';
import { closeDefinition, mendJson } from './json';
import { addBlankLine, addColon, addContentType, addSeparator, moveHeadersUp } from './layout';
import { moveSecretFixes } from './move-secret';
import { addBoundary, closeMultipart, joinPartHeaders, mendDelimiters, separateContent } from './multipart';
import { commentOutText, mendCurl, mendRunLine, mendUnexpectedBody, moveToRequest, removeUnsupported } from './stray';

const FIXERS: Partial<Record<FindingCode, (finding: Finding, analysis: Analysis) => Fix[] | Promise<Fix[]>>> = {
  'broken-import': missingFileFixes,
  curl: mendCurl,
  'cut-body': mendCutBody,
  'dropped-text': mendDroppedText,
  'duplicate-name': renameDuplicate,
  'dynamic-variable': dynamicVariableFixes,
  'header-in-body': moveHeadersUp,
  'invalid-json': mendJson,
  'invalid-request-line': commentOutText,
  'invalid-run': mendRunLine,
  'literal-secret': moveSecretFixes,
  'misplaced-directive': moveToRequest,
  'missing-blank-line': addBlankLine,
  'missing-boundary': addBoundary,
  'missing-colon': addColon,
  'missing-content-type': addContentType,
  'missing-file': missingFileFixes,
  'missing-host': undefinedVariableFixes,
  'missing-separator': addSeparator,
  'never-runs': moveToRequest,
  'part-header-in-content': joinPartHeaders,
  'part-without-blank-line': separateContent,
  'placeholder-in-js': useGlobal,
  'stray-text': commentOutText,
  'unclosed-definition': closeDefinition,
  'unclosed-multipart': closeMultipart,
  'unclosed-placeholder': closePlaceholder,
  'undefined-request': similarRequests,
  'undefined-variable': undefinedVariableFixes,
  'unexpected-body': mendUnexpectedBody,
  unsupported: removeUnsupported,
  'wrong-delimiter': mendDelimiters,
};

/** The quick fixes for a problem, the likeliest first. */
export async function fixesFor(finding: Finding, analysis: Analysis): Promise<Fix[]> {
  return (await FIXERS[finding.code]?.(finding, analysis)) ?? [];
}

function renameDuplicate(finding: Finding, analysis: Analysis): Fix[] {
  const name = freeName(finding.subject ?? '', (candidate) => analysis.file.findRequest(candidate, 0) !== undefined);
  return [{ title: `Name this request ${name}`, edits: [replace(analysis, finding, name)] }];
}

function closePlaceholder({ end }: Finding, analysis: Analysis): Fix[] {
  const missing = analysis.file.document.text.charAt(end - 1) === '}' ? '}' : '}}';
  return only('Close the placeholder', insert(analysis, end, missing));
}

/** Splices the variable into the string that holds its placeholder, or puts it in place of both. */
function useGlobal({ start, end, subject = '' }: Finding, analysis: Analysis): Fix[] {
  if (!/^[A-Za-z_]\w*$/.test(subject)) return [];
  const { text, lines } = analysis.file.document;
  const before = text.slice(lines.startOf(lines.lineAt(start)), start);
  const quote = /^["'`]/.exec(before.replace(/(["'`])(?:\\.|(?!\1)[^\\])*\1|[^"'`]+/gy, ''))?.[0];
  const title = `Use the global ${subject}`;
  if (!quote) return only(title, replace(analysis, { start, end }, subject));
  if (before.endsWith(quote) && text.charAt(end) === quote)
    return only(title, replace(analysis, { start: start - 1, end: end + 1 }, subject));
  return only(title, replace(analysis, { start, end }, `${quote} + ${subject} + ${quote}`));
}

function similarRequests({ subject = '', start }: Finding, analysis: Analysis): Fix[] {
  return didYouMean(subject, start, knownRequests(analysis, true), analysis);
}

function dynamicVariableFixes({ subject = '', start, end }: Finding, analysis: Analysis): Fix[] {
  const missing = /^\$(?:processEnv\s+|dotenv\s+|env\.)(\w+)$/i.exec(subject)?.[1];
  if (missing && analysis.file.document.text.slice(start, end) === subject) {
    const edits = [replace(analysis, { start, end }, `$secret ${missing}`)];
    return [{ title: `Ask for ${missing} once, and keep it as a secret`, edits }];
  }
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

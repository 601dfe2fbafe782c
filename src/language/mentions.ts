import { parseTree, type Node } from 'jsonc-parser';
import { membersOf } from '../prepare/jsonc';
import { LARGEST_IMPLICIT_TEMPLATE } from '../prepare/limits';
import { findDirective } from '../syntax/directives';
import { LineIndex } from '../syntax/lines';
import { detachedToken } from '../syntax/placeholders';
import type { Token } from '../syntax/tree';
import type { Analysis } from './analysis';
import { ifPossible } from './attempt';
import { FileFinder } from './file-paths';
import { inScript, inTemplate, type Occurrence } from './occurrences';
import { scriptsOf } from './scripts';

/** The occurrences in one file. */
export interface Mentions {
  readonly file: string;
  readonly lines: LineIndex;
  readonly occurrences: readonly Occurrence[];
}

const TEMPLATE_FORMATS = ['json', 'xml', 'form', 'graphql'];

/** The keys of each environment, and the placeholders in its values. */
export async function mentionsInEnvironments(analysis: Analysis): Promise<Mentions[]> {
  const all: Mentions[] = [];
  for (const file of analysis.environment.set.files) {
    const text = (await ifPossible(analysis.access.readText(file))) ?? '';
    const contentOf = ({ offset, length }: Node): Token => {
      const [start, end] = [offset + 1, offset + length - 1];
      return { text: text.slice(start, end), start, end };
    };
    const inValue = (node: Node): Occurrence[] =>
      node.type === 'string' ? inTemplate(contentOf(node), analysis) : (node.children ?? []).flatMap(inValue);
    const occurrences = membersOf(parseTree(text.replaceAll('\u00a0', ' ')))
      .flatMap(([, environment]) => membersOf(environment))
      .flatMap(([key, value]): Occurrence[] => [
        { kind: 'variable', name: contentOf(key), defines: true },
        ...inValue(value),
      ]);
    all.push({ file, lines: new LineIndex(text), occurrences });
  }
  return all;
}

export async function mentionsInScriptFiles({ file, access }: Analysis): Promise<Mentions[]> {
  return (await scriptsOf([file], access))
    .filter((script) => script.file !== file.file)
    .map((script) => ({ ...script, occurrences: inScript(script.code) }));
}

/** The files of bodies in which the engine may substitute. */
export async function mentionsInBodyFiles(analysis: Analysis): Promise<Mentions[]> {
  const finder = new FileFinder(analysis);
  const all = new Map<string, Mentions>();
  for (const request of analysis.file.document.requests) {
    const { format = 'text', lines = [] } = request.body ?? {};
    const mayBeTemplate =
      findDirective(request, 'injectvariables') !== undefined ||
      (TEMPLATE_FORMATS.includes(format) && !findDirective(request, 'nosubstitution'));
    for (const line of lines) {
      if (line.kind !== 'include' || !(line.substitutes || mayBeTemplate)) continue;
      const found = await finder.existing({ path: line.path, role: 'body', request });
      if (!found || all.has(found.file) || found.size >= LARGEST_IMPLICIT_TEMPLATE) continue;
      const text = (await ifPossible(analysis.access.readText(found.file))) ?? '';
      const occurrences = inTemplate(detachedToken(text), analysis);
      all.set(found.file, { file: found.file, lines: new LineIndex(text), occurrences });
    }
  }
  return [...all.values()];
}

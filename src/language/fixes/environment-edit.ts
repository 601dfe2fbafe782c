import path from 'node:path';
import { applyEdits, findNodeAtLocation, modify, parseTree } from 'jsonc-parser';
import { PRIVATE_FILES, PUBLIC_FILE } from '../../prepare/environment/entries';
import { LineIndex } from '../../syntax/lines';
import type { Analysis } from '../analysis';
import { lineEndOf, placeOf } from '../places';
import type { Fix } from './fix';

export interface NewEntry {
  readonly environment: string;
  readonly name: string;
  readonly value: string;
  readonly isPrivate: boolean;
}

export type EnvironmentEdit = Pick<Fix, 'edits' | 'creates' | 'caret' | 'privateFile'> & { readonly fileName: string };

/** Adds a variable to an environment file, keeping its comments. `undefined` if there is no folder for such a file. */
export async function addToEnvironment(entry: NewEntry, analysis: Analysis): Promise<EnvironmentEdit | undefined> {
  const file = fileFor(entry, analysis);
  if (file === undefined || analysis.obstacles.length > 0) return undefined;
  const exists = analysis.environment.set.files.includes(file);
  const text = exists ? await analysis.access.readText(file) : '';
  const keys = [entry.environment, entry.name];
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent[0] === ' ', tabSize: indent.length, eol: lineEndOf(text) };
  const changes = modify(text, keys, entry.value, { formattingOptions });
  const changed = applyEdits(text, changes);
  const tree = parseTree(changed);
  const value = tree && findNodeAtLocation(tree, keys);
  const lines = new LineIndex(text);
  return {
    fileName: path.basename(file),
    edits: changes.map(({ offset, length, content }) => ({
      ...placeOf(file, lines, { start: offset, end: offset + length }),
      text: text === '' ? `${content}\n` : content,
    })),
    creates: exists ? undefined : file,
    caret: value && { file, position: new LineIndex(changed).positionAt(value.offset + value.length - 1) },
    privateFile: entry.isPrivate ? file : undefined,
  };
}

/** The nearest file of the kind, preferably one that has the environment; else a new one beside the other kind. */
function fileFor({ environment, isPrivate }: NewEntry, analysis: Analysis): string | undefined {
  const { sources, files } = analysis.environment.set;
  const ofKind = sources.filter(({ origin }) => origin === (isPrivate ? 'private' : 'public'));
  const existing = ofKind.findLast(({ environments }) => environments.has(environment)) ?? ofKind.at(-1);
  if (existing) return existing.file;
  const other = files.at(-1);
  const folder = other === undefined ? analysis.access.folderOf(analysis.file.file) : path.dirname(other);
  return folder && path.join(folder, isPrivate ? (PRIVATE_FILES[0] ?? '') : PUBLIC_FILE);
}

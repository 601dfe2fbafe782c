import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf } from '../errors';
import { FileError } from '../prepare/errors';
import { isInside, type FileAccess } from '../prepare/file-access';
import { LARGEST_TEXT_FILE } from '../prepare/limits';
import { parseMarkdown } from '../syntax/markdown-document';
import { parse } from '../syntax/parser';
import { isRestructuredText } from '../syntax/restructured-text';
import type { HttpDocument } from '../syntax/tree';

const REQUEST_FILE = /\.(?:http|rest)$/i;
const MARKDOWN_FILE = /\.(?:md|markdown)$/i;

/** The absolute paths of the named files and of the request files in the named folders, each once. */
export function findRequestFiles(paths: readonly string[]): string[] {
  return [...new Set(paths.flatMap(filesAt))];
}

export function filesAt(written: string): string[] {
  const absolute = path.resolve(written);
  try {
    const stats = fs.statSync(absolute);
    if (stats.isFile()) return [absolute];
    if (!stats.isDirectory()) throw new FileError(`${written} is not a regular file or a folder.`);
    const files = walk(absolute);
    if (files.length === 0) throw new FileError(`The folder ${written} has no .http or .rest files.`);
    const requestFiles = files.filter((file) => !isDocumentation(file));
    if (requestFiles.length > 0) return requestFiles;
    throw new FileError(`The folder ${written} has no request files: its .rest files are reStructuredText.`);
  } catch (cause) {
    if (cause instanceof FileError) throw cause;
    const isMissing = codeOf(cause) === 'ENOENT' || codeOf(cause) === 'ENOTDIR';
    throw new FileError(`${written} ${isMissing ? 'does not exist' : `cannot be read: ${messageOf(cause)}`}.`, {
      cause,
    });
  }
}

export async function readDocument(file: string, access: FileAccess): Promise<HttpDocument> {
  return documentOf(file, await access.readText(file));
}

/** Of a Markdown file, the `http` fences; of reStructuredText, nothing. */
export function documentOf(file: string, text: string): HttpDocument {
  if (MARKDOWN_FILE.test(file)) return parseMarkdown(text);
  return parse(isRestructuredText(file, text) ? '' : text);
}

/** A file that cannot be read stays in the list, and is reported in its turn. */
function isDocumentation(file: string): boolean {
  try {
    if (!/\.rest$/i.test(file) || fs.statSync(file).size > LARGEST_TEXT_FILE) return false;
    return isRestructuredText(file, fs.readFileSync(file, 'utf8'));
  } catch {
    return false;
  }
}

/** Relative to the current folder if the file is in it, and with `/` on every system. */
export function displayPath(file: string): string {
  const here = process.cwd();
  return (isInside(here, file) ? path.relative(here, file) : file).replaceAll(path.sep, '/');
}

/** Links to folders are not followed, since they can form a circle. */
function walk(folder: string): string[] {
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  const keyed = entries.map((entry) => ({ entry, key: sortKey(entry.name) }));
  return keyed
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .flatMap(({ entry }) => {
      const { name } = entry;
      const file = path.join(folder, name);
      if (entry.isDirectory()) return name.startsWith('.') || name === 'node_modules' ? [] : walk(file);
      // `._name` is the metadata that macOS leaves beside a file in archives and on shared drives.
      if (!REQUEST_FILE.test(name) || name.startsWith('._')) return [];
      return entry.isFile() || fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? [file] : [];
    });
}

/** Puts `2-a` before `10-a` and ignores case, as a file explorer does, but the same in every locale. */
function sortKey(name: string): string {
  const folded = name.normalize('NFC').toLowerCase();
  return `${folded.replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${name}`;
}

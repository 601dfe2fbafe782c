import fs from 'node:fs';
import path from 'node:path';
import { foldersAbove } from '../../prepare/environment/search';
import type { FileAccess } from '../../prepare/file-access';
import { LineIndex } from '../../syntax/lines';
import { ifPossible } from '../attempt';
import { lineEndOf, placeOf } from '../places';
import type { Fix } from './fix';

/** Adds a file's name to its repository's `.gitignore`. `undefined` outside a repository, or if it is ignored already. */
export async function gitIgnoreFix(file: string, access: FileAccess): Promise<Fix | undefined> {
  const { inside, beyond } = foldersAbove(file, access);
  const above = [...inside, ...beyond];
  const folders = above.slice(0, above.findIndex((folder) => fs.existsSync(path.join(folder, '.git'))) + 1);
  for (const folder of folders) {
    const rules = (await ifPossible(access.readText(path.join(folder, '.gitignore')))) ?? '';
    const relative = path.relative(folder, file).replaceAll(path.sep, '/');
    const rule = rules.split(/\r?\n/).findLast((line) => matches(line.trim().replace(/^!/, ''), relative));
    if (rule?.startsWith('!')) break;
    if (rule !== undefined) return undefined;
  }
  // The top of the repository, or of the workspace where that is only a part of it.
  const folder = folders.findLast((candidate) => inside.includes(candidate)) ?? folders[0];
  if (folder === undefined) return undefined;
  const target = path.join(folder, '.gitignore');
  const exists = await access.exists(target);
  const text = exists ? await access.readText(target) : '';
  const lineEnd = lineEndOf(text);
  const addition = `${/(?:^|\n)$/.test(text) ? '' : lineEnd}${path.basename(file)}${lineEnd}`;
  return {
    title: 'Add to .gitignore',
    edits: [{ ...placeOf(target, new LineIndex(text), { start: text.length, end: text.length }), text: addition }],
    creates: exists ? undefined : target,
  };
}

/** Names, paths and `*`. A rule that needs more is taken not to match, which only costs a needless offer. */
function matches(rule: string, relative: string): boolean {
  const pattern = rule.replace(/^\*\*\/(?=[^/]+$)|\/$/g, '');
  const names = relative.split('/');
  if (!pattern.includes('/')) return names.some((name) => matchesName(pattern, name));
  const parts = pattern.replace(/^\//, '').split('/');
  return parts.length <= names.length && parts.every((part, index) => matchesName(part, names[index] ?? ''));
}

function matchesName(pattern: string, name: string): boolean {
  const [first = '', ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return name === first;
  let at = name.startsWith(first) ? first.length : -1;
  for (const piece of rest) if (at >= 0) at = name.includes(piece, at) ? name.indexOf(piece, at) + piece.length : -1;
  return at >= 0 && name.slice(at).endsWith(last);
}

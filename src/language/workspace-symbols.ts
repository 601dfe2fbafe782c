import type { HttpDocument } from '../syntax/tree';
import { outlineOf, type OutlineItem } from './outline';
import { placeOf, type Place } from './places';

export interface WorkspaceSymbol extends Place, Pick<OutlineItem, 'kind' | 'name'> {}

/** A named request carries its method and URL, so that it is found by either. */
export function symbolsOf(file: string, document: HttpDocument): WorkspaceSymbol[] {
  return outlineOf(document)
    .flatMap((item) => [item, ...item.children])
    .filter(({ kind }) => kind !== 'run')
    .map(({ kind, name, detail, selection }) => ({
      ...placeOf(file, document.lines, selection),
      kind,
      name: detail ? `${name} · ${detail}` : name,
    }));
}

/** The query's characters must come in order, in any case. The editor ranks what matches. */
export function matchesQuery({ name }: WorkspaceSymbol, query: string): boolean {
  const text = name.toLowerCase();
  let at = 0;
  for (const character of query.toLowerCase().replaceAll(' ', '')) {
    at = text.indexOf(character, at) + 1;
    if (at === 0) return false;
  }
  return true;
}

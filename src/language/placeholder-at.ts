import { allPlaceholdersIn, type Placeholder } from '../syntax/placeholders';
import type { HttpDocument, RequestNode, VariableDefinition } from '../syntax/tree';
import { touches } from './places';
import { placeholdersOf } from './templates';

export interface PlaceholderSite {
  readonly placeholder: Placeholder;
  readonly request?: RequestNode;
  readonly inside?: VariableDefinition;
}

/** Only a placeholder that the engine fills: none in a comment or a script. */
export function placeholderAt(document: HttpDocument, offset: number): PlaceholderSite | undefined {
  const holds = ({ start, end }: Placeholder): boolean => start <= offset && offset < end;
  const definitions = document.variables.concat(document.runs.flatMap(({ overrides }) => overrides));
  const inside = definitions.find(({ value }) => touches(value, offset));
  const request = inside ? undefined : document.requests.findLast(({ start }) => start <= offset);
  const all = inside ? allPlaceholdersIn(inside.value) : request && placeholdersOf(request, document);
  const placeholder = all?.find(holds);
  return placeholder && { placeholder, request, inside };
}

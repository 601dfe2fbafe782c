import { detachedToken, parseReference, placeholdersIn } from '../syntax/placeholders';
import { allTemplates } from '../syntax/request-templates';
import type { RequestNode, Token } from '../syntax/tree';
import { textOfJson } from './environment/entries';
import type { Environment } from './environment/environment';
import type { InFile, RequestFile } from './request-file';

export interface Dependency {
  readonly target: InFile<RequestNode>;
  /** `# @forceRef`: sent every time. */
  readonly isForced: boolean;
}

/** The requests whose responses a request uses, directly or through variables, as far as the text tells. */
export function dependenciesOf(file: RequestFile, request: RequestNode, environment?: Environment): Dependency[] {
  const offset = request.requestLine.start;
  const found = new Map<RequestNode, Dependency>();
  const add = (name: string, isForced: boolean): void => {
    const target = file.findRequest(name, offset);
    if (target && target.node !== request && !found.get(target.node)?.isForced)
      found.set(target.node, { target, isForced });
  };
  for (const { key, value } of request.directives)
    if (key === 'ref' || key === 'forceref') add(value.text, key === 'forceref');

  const seen = new Set<string>();
  const templates: Token[] = allTemplates(request).concat(
    (environment?.defaultHeaders ?? []).map(({ value }) => detachedToken(value)),
  );
  for (const template of templates) {
    for (const { expression } of placeholdersIn(template)) {
      const reference = parseReference(expression.text);
      if (reference.kind === 'exchange') add(reference.request, false);
      if (reference.kind !== 'variable' || seen.has(reference.name)) continue;
      seen.add(reference.name);
      const entry = environment?.get(reference.name);
      const value =
        file.findVariable(reference.name, offset)?.node.value ?? (entry && detachedToken(textOfJson(entry.json)));
      if (value) templates.push(value);
    }
  }
  return [...found.values()];
}

import { findDirective } from '../syntax/directives';
import { allPlaceholdersIn, detachedToken } from '../syntax/placeholders';
import { allTemplates } from '../syntax/request-templates';
import type { RequestNode } from '../syntax/tree';
import { DEEPEST_VARIABLE_NESTING } from './limits';
import type { FileContext } from './variables/context';
import { splitPath } from './variables/lookup';

/** A quick sieve for the requests that may go out more than once: those with a loop, and those near an array. */
export function mayRepeat({ file, environment }: FileContext, globals: ReadonlyMap<string, string>): RequestNode[] {
  const values: (readonly [name: string, text: string])[] = [
    ...globals,
    ...environment.variables.map(({ name, json }) => [name, json] as const),
    ...[file, ...file.imported].flatMap(({ document }) =>
      document.variables.map(({ name, value }) => [name.text, value.text] as const),
    ),
  ];
  const names = new Set(values.filter(([, text]) => text.includes('[')).map(([name]) => name));
  const usesArray = (text: string): boolean =>
    text.includes('{{') &&
    allPlaceholdersIn(detachedToken(text)).some(
      ({ expression }) => names.has(expression.text) || names.has(splitPath(expression.text)?.root ?? ''),
    );
  for (let depth = 0, known = 0; names.size > known && depth < DEEPEST_VARIABLE_NESTING; depth++) {
    known = names.size;
    for (const [name, text] of values) if (!names.has(name) && usesArray(text)) names.add(name);
  }
  return file.document.requests.filter(
    (request) =>
      findDirective(request, 'loop') ??
      (request.scriptsBefore.some((script) => 'code' in script && /,\s*\[/.test(script.code.text)) ||
        (names.size > 0 && allTemplates(request).some(({ text }) => usesArray(text)))),
  );
}

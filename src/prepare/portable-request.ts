import { writtenText } from '../syntax/markdown-document';
import { placeholdersIn } from '../syntax/placeholders';
import { allTemplates } from '../syntax/request-templates';
import type { HttpDocument, RequestNode, VariableDefinition } from '../syntax/tree';
import { RequestFile } from './request-file';
import { splitPath } from './variables/lookup';

/** A request as a block for the end of another file, with the definitions that it needs and that file lacks. */
export function portableRequest(from: HttpDocument, request: RequestNode, to: HttpDocument): string {
  const origin = new RequestFile('', from);
  const destination = new RequestFile('', to);
  const needed = new Set<VariableDefinition>();
  const templates = allTemplates(request);
  if (request.url[0]?.text.startsWith('/')) templates.push({ ...request.requestLine, text: '{{host}}' });
  for (const template of templates) {
    for (const { expression } of placeholdersIn(template)) {
      const names = [expression.text, splitPath(expression.text)?.root ?? ''];
      const definition = names.map((name) => origin.findVariable(name, request.requestLine.start)?.node).find(Boolean);
      if (!definition || needed.has(definition)) continue;
      needed.add(definition);
      templates.push(definition.value);
    }
  }
  const isInBlock = ({ start }: VariableDefinition): boolean => request.start <= start && start < request.end;
  const isThere = ({ name, value }: VariableDefinition): boolean =>
    destination.definitionsOf(name.text).at(-1)?.value.text === value.text;
  const definitions = from.variables.filter(
    (definition) => needed.has(definition) && !isInBlock(definition) && !isThere(definition),
  );

  const own = writtenText(from, request).split(/\r\n?|\n/);
  const separators = own.findIndex((line) => !line.startsWith('###'));
  const head = separators > 0 ? own.splice(0, separators) : ['###'];
  return `${[...head, ...definitions.map((definition) => writtenText(from, definition)), ...own].join('\n')}\n`;
}

import type { Cursor } from './cursor';
import { definitionIn, type SourceLine } from './source-line';

export function unclosedDefinition(name: string): string {
  return `The value of ${name} is never closed, so only its first line would be sent. A value may go on below only if it starts with { or [, up to its closing bracket.`;
}

/** Adds the variable that a line defines, if it starts a definition. */
export function readDefinition(cursor: Cursor, line: SourceLine): void {
  const definition = line.kind === 'definition' && !line.goesOn ? definitionIn(line.whole ?? line) : undefined;
  if (!definition) return;
  cursor.variables.push(line.isUnclosed ? { ...definition, isUnclosed: true } : definition);
  if (line.isUnclosed) cursor.report('error', 'unclosed-definition', line, unclosedDefinition(definition.name.text));
}

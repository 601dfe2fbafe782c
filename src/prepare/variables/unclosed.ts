import { VariableError } from '../errors';
import { dynamicName } from './catalog';
import type { ScopeContext } from './context';
import { lookUp, splitPath } from './lookup';

/** `{{name}` and `{{name` before the end of a line, a string or a part of a URL. */
const UNCLOSED = /\{\{[%&]?(?:\s*([\w$][^{}"'\r\n]{0,200}?)\s*\}(?!\})|([\w$][\w$.[\]-]{0,200})(?=$|[\r\n"&/?]))/g;

/** Text that names something known after `{{` is a placeholder with a slip in it, and is not sent as text. */
export function requireClosed(text: string, context: ScopeContext): void {
  if (context.isLenient || !text.includes('{{')) return;
  for (const [, beforeBrace, bare] of text.matchAll(UNCLOSED)) {
    const expression = beforeBrace ?? bare ?? '';
    const root = splitPath(expression)?.root ?? expression;
    const isKnown =
      lookUp(root, context) ??
      dynamicName(/^[^\s(]*/.exec(expression)?.[0] ?? '') ??
      (root !== expression && context.shared.file.findRequest(root, context.offset));
    if (isKnown) {
      throw new VariableError(
        `The placeholder {{${expression} is not closed. End it with }}, or write \\{\\{ for plain braces.`,
      );
    }
  }
}

import { isJson } from '../../prepare/placement/json';
import { findDirective } from '../../syntax/directives';
import { withoutJsonComments, withStandIns } from '../../syntax/json-comments';
import type { RequestNode, Token } from '../../syntax/tree';

/** A JSON body that does not parse. */
export interface BrokenJson {
  /** Without their comments. */
  readonly lines: readonly Token[];
  /** The lines joined, each at its own length, with stand-ins for the placeholders. */
  readonly json: string;
  readonly substitutes: boolean;
}

export function brokenJsonOf(request: RequestNode): BrokenJson | undefined {
  const all = request.body?.format === 'json' ? request.body.lines : undefined;
  if (!all?.every((line) => line.kind === 'line')) return undefined;
  if (request.problems.some(({ code }) => code === 'cut-body')) return undefined;
  const substitutes = !findDirective(request, 'nosubstitution');
  const textOf = (lines: readonly Token[]): string =>
    lines.map(({ text }) => (substitutes ? withoutTemplates(text) : text)).join('\n');
  if (isJson(textOf(all))) return undefined;
  const lines = withoutJsonComments(all);
  const json = textOf(lines);
  return isJson(json) ? undefined : { lines, json, substitutes };
}

function withoutTemplates(line: string): string {
  const text = withStandIns(line);
  return text.includes('\\') ? text.replace(/\\([{}])\\\1/g, ' $1 $1') : text;
}

import { parseLoop, parsePrompt } from '../syntax/directives';
import { allPlaceholdersIn, type Placeholder } from '../syntax/placeholders';
import { allTemplates } from '../syntax/request-templates';
import { slice } from '../syntax/source-line';
import type { Directive, HttpDocument, RequestNode, Token } from '../syntax/tree';

/** The placeholders that the engine fills in a request, inner ones first, each at its true place in the text. */
export function placeholdersOf(request: RequestNode, document: HttpDocument): Placeholder[] {
  const found: Placeholder[] = [];
  for (const template of allTemplates(request)) {
    if (!template.text.includes('{{')) continue;
    for (const placeholder of allPlaceholdersIn(asWritten(template, request, document))) found.push(placeholder);
  }
  return found;
}

/** An argument of curl has lost its quoting, so its offsets have shifted. */
export function asWritten(template: Token, { curl }: RequestNode, { text }: HttpDocument): Token {
  return curl ? { ...template, text: text.slice(template.start, template.end) } : template;
}

/** The variables that exist for one request alone: its prompts and the item of its loop. */
export function localNamesOf({ directives }: RequestNode): Token[] {
  const names: Token[] = [];
  for (const directive of directives) {
    const name = directive.key === 'prompt' ? parsePrompt(directive).name : loopNames(directive)?.item;
    if (name) names.push(name);
  }
  return names;
}

/** `list` is absent unless it is a variable without braces. */
export function loopNames({ key, value }: Directive): { item: Token; list?: Token } | undefined {
  const loop = key === 'loop' ? parseLoop(value.text) : undefined;
  if (!loop || 'count' in loop) return undefined;
  const itemStart = value.text.indexOf(loop.item, 'for'.length);
  return {
    item: slice(value, itemStart, itemStart + loop.item.length),
    list: /^[[{]/.test(loop.list) ? undefined : slice(value, value.text.length - loop.list.length),
  };
}

/** The names after `@ref` and `@forceRef`. */
export function referencedNames({ directives }: RequestNode): Token[] {
  const names: Token[] = [];
  for (const { key, value } of directives) if ((key === 'ref' || key === 'forceref') && value.text) names.push(value);
  return names;
}

/** Where the last line of the URL or the headers ends. */
export function headEndOf({ requestLine, url, version, headers }: RequestNode): number {
  return Math.max(requestLine.end, url.at(-1)?.end ?? 0, version?.end ?? 0, headers.at(-1)?.end ?? 0);
}

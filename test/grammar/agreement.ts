import { parse } from '../../src/syntax/parser';
import type { Span } from '../../src/syntax/tree';
import { hasScope, scopesAt, type Tokenizer } from './tokenizer';

/** Where the colours of a text say something else than the parser, which decides what is sent. */
export function disagreements(tokenize: Tokenizer, text: string): string[] {
  const document = parse(text);
  const tokens = tokenize(text);
  const found: string[] = [];
  const note = (offset: number, what: string) =>
    found.push(
      `line ${text.slice(0, offset).split('\n').length}: ${what}: ${text.slice(offset, offset + 40).split('\n')[0]}`,
    );
  const expect = (span: Span | undefined, scope: string) => {
    if (span && span.end > span.start && !hasScope(scopesAt(tokens, span.start), scope))
      note(span.start, `not ${scope}`);
  };

  for (const variable of document.variables) expect(variable.name, 'variable.other.constant.definition');
  for (const request of document.requests.filter(({ curl }) => !curl)) {
    expect(request.methodSpan, 'keyword.control.method');
    expect(request.title, 'markup.heading');
    for (const piece of request.url) expect(piece, 'meta.url');
    for (const header of request.headers) expect(header.name, 'entity.name.tag.header');
    for (const directive of request.directives) expect(directive.name, 'storage.type.directive');
    for (const script of [...request.scriptsBefore, ...request.scriptsAfter]) expect(script, 'keyword.control.script');
    for (const assertion of request.assertions) expect(assertion, 'support.type.subject');
    for (const save of request.saves) expect(save, 'keyword.control.save');
    for (const line of request.body?.lines ?? []) {
      if (line.kind === 'include') expect(line, 'keyword.control.include');
      else if (line.text.trim() !== '' && request.body!.format !== 'websocket') {
        const scopes = scopesAt(tokens, line.start + line.text.search(/\S/));
        if (scopes.some((scope) => /^comment\..*\.http$/.test(scope)))
          note(line.start, 'sent, but coloured as a comment');
        else if (!hasScope(scopes, 'meta.body') && !hasScope(scopes, 'meta.embedded')) note(line.start, 'not body');
      }
    }
  }
  return found;
}

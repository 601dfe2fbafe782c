import { isSecretName } from '../../secret-names';
import { readLines } from '../../syntax/blocks';
import { LineIndex } from '../../syntax/lines';
import { parse } from '../../syntax/parser';
import type { RequestNode, Token } from '../../syntax/tree';
import { Concealer, type Edit, edited, namesIn } from './concealer';
import { curlEdits } from './in-curl';
import { cookieParts, embeddedUrlParts, loginParts, type PartsOf, partsOfHeader, urlParts, valueParts } from './parts';

/** A header where the parser sees none: in a definition, below the blank line, or in a part of a batch. */
const STRAY_HEADER =
  /(^[ \t]*(?:@\S+[ \t]*=[ \t]*)?((?:proxy-)?authorization(?=: *(?:Bearer|Basic|Digest|AWS|Token) )|cookie(?=: *[\w.-]+=)):)(.*)/gim;
const COMMENTED_HEADER = /((?:^[#/* \t]*|['"])((?:proxy-)?authorization|cookie)[ \t]*:)(.*)/i;
const COMMENTED_OPTION = /(\s(-u|--user|-b|--cookie)[ =]+)("[^"]*"|'[^']*'|\S+)/g;
const COMMENTED_DEFINITION = /(^[#/* \t]*@([^\s=:]+)[ \t]*:?=)(.*)/;
const SCRIPT_ASSIGNMENT = /(\.set\(\s*["'`]([^"'`\n]+)["'`]\s*,\s*(["'`]))((?:\\.|(?!\3)[^\\\n])*)/g;
const LOOP_LIST = /(@loop[ \t]+for[ \t]+(\S+)[ \t]+of[ \t]+)(\[.*)/g;

/** The text of a request without the credentials that are typed in it. The concealer learns what they were. */
export function withoutCredentials(text: string, concealer: Concealer = new Concealer()): string {
  const document = parse(text);
  const edits = document.requests.flatMap((request) => messageEdits(text, request, concealer));
  const masked = edited(text, edits).replace(
    STRAY_HEADER,
    (_, lead: string, name: string, value: string) =>
      lead + concealer.conceal(value, partsOfHeader(name) ?? valueParts),
  );
  const withoutPasswords = concealer.conceal(masked, embeddedUrlParts);
  return inComments(inVariables(withoutPasswords, concealer), concealer.variables);
}

function messageEdits(text: string, request: RequestNode, concealer: Concealer): Edit[] {
  const inPieces = (pieces: readonly Token[], partsOf: PartsOf | undefined): Edit[] => {
    if (!partsOf) return [];
    const lines = concealer.conceal(pieces.map((piece) => piece.text).join('\n'), partsOf).split('\n');
    return pieces.flatMap((piece, index) =>
      lines[index] === piece.text ? [] : { ...piece, text: lines[index] ?? '' },
    );
  };
  // A curl command's own directives and headers have no exact place in the text.
  const proxies = request.directives.filter(({ key, name }) => key === 'proxy' && text.startsWith('proxy', name.start));
  const edits = proxies.flatMap(({ value }) => inPieces([value], urlParts));
  if (request.curl) return [...edits, ...curlEdits(text, request, concealer)];
  return [
    ...edits,
    ...inPieces(request.url, urlParts),
    ...request.headers.flatMap(({ name, value }) => inPieces(value, partsOfHeader(name?.text ?? ''))),
  ];
}

/** Whatever gives a value to a variable of a credential: a definition, a script's `set` or a loop's list. */
function inVariables(text: string, concealer: Concealer): string {
  const { variables } = concealer;
  const definitions = parse(text).variables;
  const used = new Set(namesIn(text));
  // A token that is defined here for the requests below.
  for (const { name } of definitions) if (isSecretName(name.text) && !used.has(name.text)) variables.add(name.text);
  const byName = new Map<string, Token[]>();
  for (const { name, value } of definitions) if (!byName.get(name.text)?.push(value)) byName.set(name.text, [value]);
  const edits: Edit[] = [];
  // The set grows as it is walked, by the variables that these definitions use.
  for (const name of variables) {
    for (const { start, end } of byName.get(name) ?? [])
      edits.push({ start, end, text: concealer.conceal(text.slice(start, end), valueParts) });
  }
  const ifUsed = (name: string, value: string): string =>
    variables.has(name) ? concealer.conceal(value, valueParts) : value;
  return edited(text, edits)
    .replace(SCRIPT_ASSIGNMENT, (_, lead: string, name: string, _quote, value: string) => lead + ifUsed(name, value))
    .replace(LOOP_LIST, (_, lead: string, name: string, list: string) => lead + ifUsed(name, list));
}

/** A credential that was commented out is as good as ever. It may also be prose, so it is not sought elsewhere. */
function inComments(text: string, variables: ReadonlySet<string>): string {
  const concealer = new Concealer();

  const comments = readLines(text, new LineIndex(text)).filter(({ kind }) => kind === 'comment');
  const masked = (comment: string): string =>
    comment
      .replace(COMMENTED_HEADER, (_, lead: string, name: string, value: string) => {
        return lead + concealer.conceal(value, partsOfHeader(name) ?? valueParts);
      })
      .replace(COMMENTED_OPTION, (all, lead: string, option: string, value: string) => {
        if (!/[:=]/.test(value)) return all;
        return lead + concealer.conceal(value, option.includes('-u') ? loginParts : cookieParts);
      })
      .replace(COMMENTED_DEFINITION, (all, lead: string, name: string, value: string) => {
        return variables.has(name) || isSecretName(name) ? lead + concealer.conceal(value, valueParts) : all;
      });
  return edited(
    text,
    comments.map((comment) => ({ ...comment, text: masked(comment.text) })),
  );
}

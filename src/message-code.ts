// Reqline's messages put request-file syntax between backticks, and also repeat what users and servers wrote, which may
// have backticks of its own. So a span counts only if it is syntax that a message recommends, and stands outside quotes.

const SYNTAX = [
  /#|###|%\}|\?\?|===|\/\/|\{\{[^`]*\}\}/,
  /(?:<@?|>|>>!?)(?: file| \{% … %\})?/,
  /# @[\w-]+(?: [^`]+)?|@host|@loop while|@[^`]+ = …|\(@name=value[^`]*\)/,
  /run(?: #name| \.\/file\.http)?|for 3|for item of list/,
  /Name: value|; boundary=[^`]+|GET https:\/\/example\.com/,
];
const QUOTED_OR_CODE = new RegExp(
  `"[^"\\n]*"|(?<=^|[ (])\`(${SYNTAX.map(({ source }) => source).join('|')})\`(?=$|[\\s.,:;)])`,
  'g',
);

/** Plain text and code in turn, starting with plain text. */
export function splitAtCode(message: string): string[] {
  const pieces: string[] = [];
  let consumed = 0;
  for (const { 0: span, 1: code, index } of message.matchAll(QUOTED_OR_CODE)) {
    if (code === undefined) continue;
    pieces.push(message.slice(consumed, index), code);
    consumed = index + span.length;
  }
  return [...pieces, message.slice(consumed)];
}

/** For a place that cannot draw code, such as a notification or the list of problems. */
export function withQuotedCode(message: string): string {
  return splitAtCode(message).join('"');
}

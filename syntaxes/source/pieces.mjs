// The regular expressions that several rules share, and short ways to write a rule. They follow src/syntax.

/** Keeps backslashes as written. */
export const re = String.raw;

/** In a Markdown list a line starts after its indentation, where `\G` is. */
export const MARGIN = re`(?:^|\G)`;
export const START = re`${MARGIN}[ \t]*+`;
/** A rule that opens a state takes the line break too, or `\G` would match in the middle of its line. */
export const END = re`[ \t]*$\n?`;
/** Matches no text, on any line. */
export const HERE = re`(?=[\s\S])`;

export const PLACEHOLDER = re`\{\{[^{}]+\}\}`;
export const KNOWN_METHOD =
  '(?i:get|post|put|patch|delete|head|options|trace|connect|query|graphql|websocket|wss?|sse|eventsource|grpc|mqtt|' +
  'amqp|purge|(?:un)?link|(?:un)?lock|propfind|proppatch|copy|move|mkcol|mkcalendar|acl|search|checkout|checkin|' +
  'report|merge|mkactivity|mkworkspace|(?:version|baseline)-control)';
const HOST = re`[\w-]++(?:(?:\.[\w{}-]++)++(?:[:/?]|\s+HTTP/|\s*$)|:(?:\d|\{\{)|/\S*+(?:\s+HTTP/|\s*$))|localhost\b`;
export const URL_AHEAD = re`(?=[A-Za-z][A-Za-z\d+.-]*+://|/|${PLACEHOLDER}|\[[\h:.]+\]|${HOST})`;

export const SCRIPT_BEFORE = re`<\s*\{%`;
export const RUN_TARGET = re`#.+?|.+?\.(?i:http|rest)`;
/** A line that begins something new although no `###` stands before it. */
export const NEXT_STATEMENT = re`${START}(?:${KNOWN_METHOD}[ \t]+${URL_AHEAD}|${SCRIPT_BEFORE}|run[ \t]+(?:${RUN_TARGET}))`;
const SAVE = re`>>!?(?:\s|/|[\w.{-][^\s./]*+[./]\S*+\s*$)`;
const ASSERTION = re`\?\?(?:status|duration|header|body|xpath|js)?\s`;
/** After the indentation: a handler, an assertion, a save or a link to an earlier response. */
export const TAIL = re`(?:>\s*\{%|>\s+\S.*\.[cm]?js\s*$|${SAVE}|<>\s|${ASSERTION})`;

export const include = (...names) => names.map((name) => ({ include: `#${name}` }));

/** Each argument is for one group, in order: a scope, a list of rules, or a whole capture. */
export function groups(...captures) {
  const capture = (value) =>
    typeof value === 'string' ? { name: value } : Array.isArray(value) ? { patterns: value } : value;
  return Object.fromEntries(captures.map((value, index) => [index + 1, capture(value)]));
}

export const token = (name, match) => ({ name, match });
export const parts = (match, ...captures) => ({ match, captures: groups(...captures) });
export const template = (name) => ({ name, patterns: include('placeholder') });

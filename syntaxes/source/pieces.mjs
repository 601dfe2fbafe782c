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

/** What stands between the braces of a placeholder, with others nested in it to a depth. */
const inside = (depth) => (depth > 0 ? re`(?:[^{}\n]++|\{\{${inside(depth - 1)}\}\})++` : re`[^{}\n]++`);
export const EXPRESSION = inside(3);
export const PLACEHOLDER = re`\{\{${EXPRESSION}\}\}`;
export const KNOWN_METHOD =
  '(?i:get|post|put|patch|delete|head|options|trace|connect|query|graphql|websocket|wss?|sse|eventsource|grpc|mqtt|' +
  'amqp|purge|(?:un)?link|(?:un)?lock|propfind|proppatch|copy|move|mkcol|mkcalendar|acl|search|checkout|checkin|' +
  'report|merge|mkactivity|mkworkspace|(?:version|baseline)-control)';
const HOST = re`[\w-]++(?:(?:\.[\w{}-]++)++(?:[:/?]|\s+HTTP/|\s*$)|:(?:\d|\{\{)|/\S*+(?:\s+HTTP/|\s*$))|localhost\b`;
export const URL_AHEAD = re`(?=[A-Za-z][A-Za-z\d+.-]*+://|/|${PLACEHOLDER}|\[[\h:.]+\]|${HOST})`;

export const SCRIPT_BEFORE = re`<\s*\{%`;
export const RUN_TARGET = re`#.+?|.+?\.(?i:http|rest)`;
const CURL = re`(?:\$\s+)?(?i:curl(?:\.exe)?)\s+(?:--?\w|["'^\\\x60]|\{\{|[\w-]++[.:]\S|localhost)`;
const RUN_OR_IMPORT = re`run[ \t]+(?:${RUN_TARGET})|import[ \t].+\.(?i:http|rest)\s*$`;
/** A text body may be a shell script, so it may start with curl. */
export const NEXT_AFTER_TEXT = re`${START}(?:${KNOWN_METHOD}[ \t]+${URL_AHEAD}|${SCRIPT_BEFORE}|${RUN_OR_IMPORT})`;
/** A line that begins something new although no `###` stands before it. */
export const NEXT_STATEMENT = re`(?:${NEXT_AFTER_TEXT}|${START}${CURL})`;
export const DEFINITION = re`(@[^\s=:(){}"']++)[ \t]*(:?=)[ \t]*`;
/** The one directive that also counts below a request. */
export const DIGEST = re`(?:#++|//++)[ \t]*@(?i:sha-?256)\s`;
const SAVE = re`>>!?(?:\s|/|[\w.{-][^\s./]*+[./]\S*+\s*$)`;
const ASSERTION = re`\?\?(?:\s|(?i:status|duration|header|body|xpath|js)(?:\s|[!=]=|[<>]))`;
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

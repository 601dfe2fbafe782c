// Request lines and heads. A grammar has no variables, so each kind of body has a head state of its own, which a
// Content-Type header enters.
import { END, groups, HERE, include, KNOWN_METHOD, MARGIN, NEXT_STATEMENT, parts, PLACEHOLDER } from './pieces.mjs';
import { NEXT_AFTER_TEXT, re, START, TAIL, template, token, URL_AHEAD } from './pieces.mjs';

const AT_NEXT_STATEMENT = re`(?=${NEXT_STATEMENT})`;
const AT_NEXT_AFTER_TEXT = re`(?=${NEXT_AFTER_TEXT})`;
const NEVER = '(?!)';
const HEADER_NAME = re`(?![?&])(?:[!#$%&'*+.^_\x60|~\w-]++|[\w-]*+${PLACEHOLDER}[\w-]*+)`;
const NAMED_LIKE_HEADER = re`(?:[A-Z][A-Za-z\d]*+(?:-[A-Z][A-Za-z\d]*+)++|Authorization|Accept|Cookie|Host)`;
const HEADER = groups(
  template('entity.name.tag.header.http'),
  'punctuation.separator.http',
  template('string.unquoted.header.http'),
);
const VERSION = re`(?i:HTTP/[\d.]+(?:\s*\(prior knowledge\))?)`;
const TARGET = {
  name: 'meta.url.http',
  patterns: [token('keyword.other.version.http', re`(?<!\S)${VERSION}(?=\s*$)`), ...include('pairs')],
};

/** By media type, first match first. `keepsComments` is for bodies that may begin with a line like a comment. */
const KINDS = {
  json: { type: re`[^\s;]*(?:[/+]json|/x-amz-json[\d.-]*|[/+](?:x-)?(?:ndjson|jsonl|jsonlines|json-lines))` },
  graphql: { type: 'application/graphql' },
  'text-xml': { type: re`text/(?:[^\s;]*\+)?xml`, body: 'xml', keepsComments: true },
  xml: { type: re`[^\s;]*[/+]xml` },
  form: { type: 'application/x-www-form-urlencoded' },
  multipart: { type: re`multipart/[^\s;]*` },
  message: { type: '(?:application|message)/http', body: 'text', end: NEVER },
  text: { type: re`text/[^\s;]*`, keepsComments: true, end: AT_NEXT_AFTER_TEXT },
  other: { type: re`[^\s;{]+`, body: 'text', end: AT_NEXT_AFTER_TEXT },
  guessed: {},
  websocket: {},
};

const state = (kind) => ({ end: AT_NEXT_STATEMENT, patterns: include(`head-${kind}`) });

const headerEntering = (kind, name, value) => ({
  begin: re`${START}((?i:${name}))[ \t]*(:)[ \t]*((?i:${value})(?![^\s;]).*)\n?`,
  beginCaptures: HEADER,
  ...state(kind),
});

function head(kind, { body = kind, keepsComments, end = AT_NEXT_STATEMENT }) {
  const switches = { guessed: ['content-type', 'request-type'], graphql: [], websocket: [] }[kind] ?? ['request-type'];
  const afterHead = {
    begin: re`${MARGIN}${HERE}`,
    end,
    patterns: include('tail', ...(keepsComments ? ['definition'] : ['trivia']), `body-${body}`),
  };
  return { patterns: [...include('trivia', ...switches, 'header', 'continuation'), afterHead] };
}

const requestLine = (kind, method) => ({
  begin: re`${START}(${method})(.*)\n?`,
  beginCaptures: groups(template('keyword.control.method.http'), TARGET),
  ...state(kind),
});

const shellString = (quote, escape) => ({
  name: 'string.quoted.shell',
  begin: quote,
  end: quote,
  patterns: [...include('placeholder'), ...(escape ? [{ match: escape }] : [])],
});

export const requests = {
  request: {
    patterns: [
      requestLine('graphql', re`(?i:graphql)(?=\s)`),
      requestLine('websocket', re`(?i:websocket|wss?)(?=\s)|(?=(?i:wss?)://)`),
      requestLine('guessed', re`(?=[A-Z-]++\s)${KNOWN_METHOD}(?=\s)|${KNOWN_METHOD}(?=[ \t]+\S+(?:\s+HTTP/.*)?\s*$)`),
      requestLine(
        'guessed',
        re`(?:${KNOWN_METHOD}|[A-Z][A-Z\d_-]*+|${PLACEHOLDER})(?=[ \t]+(?!HTTP/)${URL_AHEAD})|${URL_AHEAD}`,
      ),
    ],
  },
  'pasted-response': {
    begin: re`${START}(${VERSION})[ \t]+(\d{3})\b.*\n?`,
    beginCaptures: groups('keyword.other.version.http', 'constant.numeric.status.http'),
    ...state('guessed'),
  },
  curl: {
    name: 'meta.embedded.block.shellscript',
    begin: re`${START}(?:(?:\$\s+)?((?i:curl(?:\.exe)?))(?=\s)|(?=--?[A-Za-z]))`,
    beginCaptures: groups('keyword.control.method.http'),
    end: re`\n`,
    patterns: [
      token('comment.line.http', re`^[ \t]*(?:#|//).*\n?|(?<=\s)#.*`),
      token('constant.character.escape.shell', re`[\\^\x60][ \t]*\n|\\.`),
      token('constant.other.option.shell', re`(?<!\S)--?[A-Za-z][\w.-]*`),
      { ...shellString("'", re`\\.`), begin: re`\$'` },
      shellString("'"),
      shellString('"', re`\\.`),
      ...include('placeholder'),
    ],
  },
  header: { match: re`${START}(${HEADER_NAME})(?!://)[ \t]*(:)[ \t]*(.*)\n?`, captures: HEADER },
  continuation: {
    patterns: [
      parts(re`${START}(?!${TAIL})([?&].*|${VERSION}|${PLACEHOLDER})${END}`, TARGET),
      parts(re`${MARGIN}[ \t]++(?!\{(?!\{[^{])|[\[<]|--|${TAIL})(\S.*)\n?`, TARGET),
      parts(re`${START}([A-Z][A-Za-z\d]*-[A-Z][A-Za-z\d-]*)${END}`, 'entity.name.tag.header.http'),
      token('invalid.illegal.header.http', re`${START}${NAMED_LIKE_HEADER}(?:[ \t]+\S|[ \t]*[=;]).*\n?`),
    ],
  },
  'request-type': headerEntering('graphql', 'x-request-type', 'graphql'),
  'content-type': {
    patterns: Object.entries(KINDS).flatMap(([kind, { type }]) =>
      type ? headerEntering(kind, 'content-type', type) : [],
    ),
  },
  ...Object.fromEntries(Object.entries(KINDS).map(([kind, options]) => [`head-${kind}`, head(kind, options)])),
};

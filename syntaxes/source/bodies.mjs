// Bodies. A comment is coloured as one only in those that drop comments before sending.
import { END, groups, HERE, include, MARGIN, NEXT_STATEMENT, parts, PLACEHOLDER, re } from './pieces.mjs';
import { DIGEST, SCRIPT_BEFORE, START, TAIL, token } from './pieces.mjs';

const FIRST_LINE = re`${MARGIN}(?=[ \t]*+\S)`;
const AT_TAIL = re`${START}(?:${TAIL}|${SCRIPT_BEFORE})`;
/** In free text, `>> some words` is a quotation. */
const AT_PROSE_TAIL = re`[ \t]*+(?:(?!>>[ \t]+\w+[ \t]+\w)${TAIL}|${SCRIPT_BEFORE}|${DIGEST})`;
const JSON_START = re`${MARGIN}(?=[ \t]*+(?:\{\s*(?:$|["}#]|/[/*])|\[\s*(?:$|[\[\]{"#\d-]|/[/*]|true|false|null)))`;
const STRING_CONTENT = re`(?:${PLACEHOLDER}|[^"\\\n]|\\.)*+`;

/** Ends at the next request too, but only where no bracket is open. */
const structured = (name, ...rules) => ({
  name,
  begin: FIRST_LINE,
  end: re`(?=${AT_TAIL}|${NEXT_STATEMENT})`,
  patterns: include(...rules),
});

const prose = (name, patterns) => ({
  name,
  begin: FIRST_LINE,
  while: re`${MARGIN}(?!${AT_PROSE_TAIL})`,
  patterns: [...include('file-include', 'placeholder'), ...patterns],
});

const brackets = (content) => ({ begin: re`[{\[]`, end: re`[}\]]|(?=${AT_TAIL})`, patterns: include(content) });

const quoted = (name, ahead = '') => ({
  name,
  begin: re`"${ahead}`,
  end: '"|$',
  patterns: [...include('placeholder'), token('constant.character.escape.json', re`\\(?:u\h{4}|.)`)],
});

export const bodies = {
  'json-scalar': {
    patterns: [
      quoted('support.type.property-name.json', re`(?=${STRING_CONTENT}"\s*:)`),
      quoted('string.quoted.double.json'),
      token('constant.numeric.json', re`(?<![\w.])-?\d++(?:\.\d++)?(?:[eE][+-]?\d++)?`),
      token('constant.language.json', re`\b(?:true|false|null)\b`),
    ],
  },
  json: {
    patterns: [
      ...include('trivia', 'file-include', 'placeholder', 'json-scalar'),
      token('comment.line.double-slash.json', '(?<!:)//.*'),
      { name: 'comment.block.json', begin: re`/\*`, end: re`\*/` },
      brackets('json'),
    ],
  },
  // VS Code has no GraphQL grammar of its own. These rules also cover the JSON variables after the operation.
  graphql: {
    patterns: [
      ...include('trivia', 'file-include', 'placeholder'),
      { name: 'string.quoted.triple.graphql', begin: '"""', end: '"""', patterns: include('placeholder') },
      ...include('json-scalar'),
      token('comment.line.number-sign.graphql', '#.*'),
      parts(
        re`\b(query|mutation|subscription|fragment|on)\b(?!\s*:)[ \t]*(\w*)`,
        'keyword.other.graphql',
        'entity.name.type.graphql',
      ),
      token('variable.parameter.graphql', re`\$\w+`),
      token('entity.name.function.directive.graphql', re`@\w+`),
      token('support.type.graphql', re`\b[A-Z]\w*`),
      token('entity.other.attribute-name.graphql', re`\b\w++(?=\s*:)`),
      brackets('graphql'),
    ],
  },
  pairs: {
    patterns: [
      ...include('placeholder'),
      token('entity.other.attribute-name.http', re`(?:(?<=[?&\s])|^|\G)[^\s=?&{}/]++(?=[ \t]*=)`),
      token('constant.character.escape.http', re`%\h\h`),
      token('punctuation.separator.http', '[?&=]'),
    ],
  },
  'body-json': structured('meta.embedded.block.json', 'json'),
  'body-graphql': structured('meta.embedded.block.graphql', 'graphql'),
  'body-form': {
    ...structured('meta.body.form.http', 'trivia', 'file-include', 'pairs'),
    end: re`(?=${AT_TAIL})`,
  },
  'body-websocket': {
    ...structured('meta.body.websocket.http'),
    patterns: [
      parts(
        re`${START}(===)[ \t]*(wait-for-server)?[ \t]*((?://|#).*)?${END}`,
        'keyword.control.message.http',
        'keyword.control.wait.http',
        'comment.line.http',
      ),
      ...include('comment'),
      {
        begin: JSON_START,
        while: re`${MARGIN}(?![ \t]*+(?:===|${TAIL})|${NEXT_STATEMENT})`,
        name: 'meta.embedded.block.json',
        patterns: include('json'),
      },
      ...include('file-include', 'placeholder'),
    ],
  },
  'body-xml': prose('meta.embedded.block.xml', [{ include: 'text.xml' }]),
  'body-text': prose('meta.body.text.http', []),
  boundary: {
    begin: re`${START}(--\S.*?)${END}`,
    beginCaptures: groups('keyword.other.boundary.http'),
    end: re`${MARGIN}${HERE}(?![\w-]+:)`,
    patterns: include('header'),
  },
  'body-multipart': {
    patterns: [
      // Up to the closing boundary, only an inline script can end the body.
      {
        name: 'meta.body.multipart.http',
        begin: re`${MARGIN}(?=[ \t]*+(--\S.*?)(?<![-\s])[ \t]*$)`,
        end: re`(?=${START}(?:\1--[ \t]*$|>\s*\{%))`,
        patterns: include('boundary', 'file-include', 'placeholder'),
      },
      prose('meta.body.multipart.http', include('boundary')),
    ],
  },
  'body-guessed': {
    patterns: [
      { ...structured('meta.embedded.block.json', 'json'), begin: JSON_START },
      { ...prose('meta.embedded.block.xml', [{ include: 'text.xml' }]), begin: re`${MARGIN}(?=[ \t]*+<[?!A-Za-z])` },
      ...include('node-block', 'body-text'),
    ],
  },
};

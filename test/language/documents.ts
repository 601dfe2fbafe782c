// Request files made of awkward lines, for property tests.
import fc from 'fast-check';

const REQUEST_LINES = [
  'GET http://h/a',
  'post   http://h/{{a}} x  HTTP/1.1',
  'PUT\thttp://h/?q=1',
  'http://h/bare   HTTP/1.1',
  '{{method}}  http://h/m',
  'GRAPHQL http://h/g',
  'WEBSOCKET ws://h/',
  'get',
  'POST',
  'POST HTTP/1.1',
  'delete item',
  'curl http://h/ \\',
  "curl http://h/ -d 'a  ",
];
const HEAD_LINES = [
  '?a=1',
  '&  b = 2',
  '/more',
  'HTTP/2',
  '?c=3 HTTP/1.1',
  'Content-Type:application/json',
  'content-type :  text/plain',
  'Content-Type: text/markdown',
  'Content-Type: application/x-www-form-urlencoded',
  'Content-Type: multipart/form-data; boundary=b',
  'Content-Type: message/http',
  'X-Odd : //a',
  'X-Empty:',
  'X-No-Colon',
  'X-{{a}}:v:w',
  '{{lines}}',
  'folded  words',
];
const OTHER_LINES = [
  ...['', '', '', '', '###', '###', '###Title', '####  C#', '### @name  t', '###  ### x', '#', '# note', '//note'],
  ...['#@name=one', '//  @no-redirect', '## @timeout   5 s', '#@name', '# @name = = x', '/*', '*/', '/* a */'],
  ...['@a=1', '@a  :=  two  words', '@a=', '@a==', '@method=put', '@lines=A: 1\\nB: 2'],
  ...['{', '}', '{"a": "{{a}}"}', '"k": [1,', 'a=1&', 'plain text', '--b', '<a>', '===', "b'", '-H "A: b"', '...more'],
  ...['<./data.txt', '>>out.txt', '??status==200', '??x'],
  ...['< ./data.txt', '<@ data.txt', '< {%', '> {%', '%}', '> {% client.log(`a  `) %}', '{{', '}}', '> ./a.js'],
  ...['??  status==200', '??', '>>  out.txt', '<> old.json', 'HTTP/1.1 200 OK', 'run #one', 'import ./other.http'],
];

const space = fc.constantFrom('', '', '', '', ' ', '    ', '\t', '\u00a0');
const padded = (lines: string[]) => fc.tuple(space, fc.constantFrom(...lines), space).map((parts) => parts.join(''));
const anyLine = fc.oneof({ arbitrary: padded(OTHER_LINES), weight: 6 }, padded(HEAD_LINES), padded(REQUEST_LINES));
const block = fc.tuple(
  fc.array(padded(OTHER_LINES.slice(0, 28)), { maxLength: 4 }),
  padded(REQUEST_LINES),
  fc.array(padded(HEAD_LINES), { maxLength: 3 }),
  fc.array(anyLine, { maxLength: 7 }),
);
export const documents = fc
  .tuple(fc.array(block, { minLength: 1, maxLength: 3 }), fc.constantFrom('\n', '\r\n'))
  .map(([blocks, lineEnd]) => blocks.flat(2).join(lineEnd));

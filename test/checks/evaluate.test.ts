import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { parseAssertion } from '../../src/checks/assertion';
import { assertionFor } from '../../src/checks/assertion-for';
import { evaluateAssertion } from '../../src/checks/evaluate';
import { formatJsonPath } from '../../src/query/format-path';
import { FILE, reply } from './fixtures';

const BODY = `{"id": 9007199254740993123, "price": 1.10, "name": "Ann Lee", "zero": 0, "no": false, "none": null, "empty": "",
  "day": "2031-03-04", "tags": ["a", 12], "items": [{"id": 1, "n": "one"}, {"id": 12, "n": "twelve"}], "odd": "\\"q\\" == 1"}\n`;
const HEADERS = [
  { name: 'Content-Length', value: '900' },
  { name: 'Set-Cookie', value: 'a=1' },
  { name: 'Set-Cookie', value: 'b=2' },
];
const VARIABLES = { last: 'Lee', id: '12', odd: '"q" == 1' };
const hash = (algorithm, text, encoding) => createHash(algorithm).update(text).digest(encoding);

function check(text, response = reply(BODY, 'application/json', HEADERS)) {
  const substitute = async (template) => template.replace(/\{\{(.*?)\}\}/g, (_, name) => VARIABLES[name]);
  const assertion = parseAssertion(text);
  assert.equal(assertion.problem, undefined);
  return evaluateAssertion(assertion, { response, durationMs: 41.6, location: { file: FILE, line: 3 }, substitute });
}

describe('evaluateAssertion', () => {
  for (const [passing, failing] of [
    ['status == 200', 'status == 201'],
    ['status != 404', 'status != 200'],
    ['status startsWith 20', 'status endsWith 01'],
    ['status matches ^(200|201)$', 'status matches ^4'],
    ['duration <= 42', 'duration < 42'],
    ['header content-length > 1e2', 'header content-length > 1000'],
    ['header set-cookie == b=2', 'header set-cookie != b=2'],
    ['header x-none isFalse', 'header x-none exists'],
    ['body id == 9007199254740993123', 'body id == 9007199254740993124'],
    ['body id < 9007199254740993124', 'body id >= 9007199254740993124'],
    ['body price == 1.1', 'body price == "1.10"'],
    ['body name == Ann {{last}}', 'body name == Ann'],
    ['body name == "Ann\\u0020{{last}}"', 'body name == "Ann Lee "'],
    ['body odd == "{{odd}}"', 'body odd != {{odd}}'],
    ['body name matches (?i)^ann', 'body name matches ^ann'],
    ['body day > 2031-01-01', 'body name > 5'],
    ['body zero exists', 'body none exists'],
    ['body no isFalse', 'body zero isTrue'],
    ['body none == null', 'body missing == null'],
    ['body empty == ""', 'body missing == ""'],
    ['body no isBoolean', 'body name isBoolean'],
    ['body id isNumber', 'body id isString'],
    ['body tags isArray', 'body isArray'],
    ['body tags contains 12', 'body tags contains 1'],
    ['body tags == [ "a", 12.0 ]', 'body tags == [12, "a"]'],
    ['body items.length == 2', 'body items.length == 3'],
    ['body items[*].id > 0', 'body items[*].id > 1'],
    ['body items[*].id contains 12', 'body items[*].id contains 2'],
    ['body items[*].id == [1,12]', 'body items[*].id == [1]'],
    ['body items[?@.id == {{id}}].n == twelve', 'body items[?@.id == 5].n exists'],
    ['body contains "name"', 'body contains "Ann"'],
    ['body startsWith {"id"', 'body startsWith "id"'],
    ['body endsWith 1"}', 'body endsWith null'],
    [`body sha256 ${hash('sha256', BODY, 'base64')}`, `body sha256 ${hash('sha256', '', 'base64')}`],
    [`body name md5 ${hash('md5', 'Ann Lee', 'hex')}`, `body name sha512 ${hash('md5', 'Ann Lee', 'hex')}`],
  ]) {
    it(`passes ${passing} and fails ${failing}`, async () => {
      assert.deepEqual([(await check(passing)).passed, (await check(failing)).passed], [true, false]);
    });
  }

  it('judges XML and plain text', async () => {
    const xml = reply('<a xmlns="urn:a"><b n="2">x</b><b/></a>', 'text/xml');
    for (const text of ['xpath /a/b == x', 'body //b/@n > 1', 'xpath count(//b) == 2.0', 'xpath //c isFalse']) {
      assert.ok((await check(text, xml)).passed, text);
    }
    assert.ok((await check('body == pong', reply('pong\n', 'text/plain'))).passed);
    assert.ok((await check('body == {"b":2,"a":1}', reply('{ "a": 1, "b": 2 }'))).passed);
  });

  it('reports expected and actual at the line', async () => {
    assert.deepEqual(await check('body id == 9007199254740993124'), {
      name: 'body id == 9007199254740993124',
      location: { file: FILE, line: 3 },
      passed: false,
      isExact: true,
      message: 'Expected body id to be 9007199254740993124, but got 9007199254740993123.',
      expected: '9007199254740993124',
      actual: '9007199254740993123',
    });
    assert.equal(
      (await check('body items[*].id < 5')).message,
      'Expected $.items[1].id to be less than 5, but got 12.',
    );
  });

  it('fails with the reason where the subject cannot be read', async () => {
    const { passed, message } = await check('body a != 1', reply('Bad gateway', 'text/plain'));
    assert.equal(passed, false);
    assert.match(message, /not valid JSON/);
  });

  it('stops a pattern that backtracks without end', async () => {
    assert.match((await check('body matches (a+)+b', reply('a'.repeat(80), 'text/plain'))).message, /takes too long/);
  });

  it('searches a large body and shows little of it', async () => {
    const large = reply(`${'é word '.repeat(400_000)}needle`, 'text/plain');
    assert.ok((await check('body contains word needle', large)).passed);
    assert.ok((await check('body == x', large)).actual.length < 21_000);
  });
});

describe('assertionFor', () => {
  it('writes one line that passes for the value, and fails for another', async () => {
    const tricky = fc.string({
      unit: fc.constantFrom('{{', '}}', '\\', '"', "'", '\n', ' ', '\u00a0', '\u2028', ' == ', 'last'),
    });
    const text = fc.oneof(tricky, fc.string({ unit: 'binary' }));
    const value = fc.oneof(text, fc.jsonValue(), fc.dictionary(text, fc.array(text)));
    const property = fc.asyncProperty(text, value, async (key, data) => {
      const line = assertionFor(formatJsonPath([key]), JSON.stringify(data, null, 2));
      assert.match(line, /^\?\? .*$/);
      assert.ok((await check(line.slice(2), reply(JSON.stringify({ [key]: data })))).passed, line);
      assert.ok(!(await check(line.slice(2), reply(JSON.stringify({ [key]: [data] })))).passed, line);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

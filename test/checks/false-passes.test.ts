import assert from 'node:assert/strict';
import { SOCKET_LOG_TYPE } from '../../src/body/response';
import { parseAssertion } from '../../src/checks/assertion';
import { evaluateAssertion } from '../../src/checks/evaluate';
import { ScriptRunner } from '../../src/checks/script/runner';
import { FILE, reply, scriptCall } from './fixtures';

const DATA = {
  ok: false,
  count: 0,
  code: 500,
  token: null,
  tag: 'a #1',
  title: 'Emma',
  event: 'request.failed',
  hint: 'Missing request.body',
  link: 'http://localhost/request.url',
  both: 'a && b',
  user: { name: 'Ann' },
  items: [{ id: 1 }, { id: 2 }],
};
const HEADERS = Object.entries({ 'X-Age': ['1', '9'], 'X-Mixed': ['', 'a'], 'X-On': ['false'] }).flatMap(
  ([name, values]) => values.map((value) => ({ name, value })),
);
const VARIABLES = {
  class: '5xx',
  code: '500',
  word: 'OK',
  noted: '500 # note',
  empty: '',
  'a.response.body.id': '500',
};
const failing = { ...reply(JSON.stringify(DATA), 'application/json', HEADERS), status: 500 };

describe('an assertion', () => {
  const runner = new ScriptRunner();
  after(() => runner.dispose());

  function check(text, response) {
    const assertion = parseAssertion(text);
    assert.equal(assertion.problem, undefined);
    return evaluateAssertion(assertion, {
      response,
      durationMs: 40,
      location: { file: FILE, line: 1 },
      substitute: async (template) => template.replace(/\{\{(.*?)\}\}/g, (_, name) => VARIABLES[name]),
      runScript: (script) => runner.run(scriptCall('', { script, response })),
    });
  }

  function judges(pairs, response = failing) {
    for (const [passing, refused, reason = /^Expected/] of pairs) {
      it(`passes ${passing} and fails ${refused}`, async () => {
        const [good, bad] = [await check(passing, response), await check(refused, response)];
        assert.deepEqual([good.passed, good.message, bad.passed], [true, undefined, false]);
        assert.match(bad.message, reason);
      });
    }
  }

  describe('on a status or duration', () =>
    judges([
      ['status == 5xx', 'status != 5XX', /differ from 5XX, but got 500/],
      ['status != 2xx', 'status equals 2xx'],
      ['status <= 5xx', 'status < 5xx'],
      ['status >= 5xx', 'status > 5xx'],
      ['status > 4xx', 'status <= 4xx'],
      ['status == 500 # is > 200', 'status != 500 # must not crash'],
      ['status==500// a != b', 'status!=500#note'],
      ['status matches ^5 # server', 'status startsWith "2" // success'],
      ['duration < 50 # ms', 'duration != 40 // ms'],
      ['status == {{class}} # {{undefined}}', 'status != {{code}} # note'],
      ['status != 200', 'status != {{word}}', /a number such as 200.*not with OK/],
      ['status != 200', 'status != {{noted}}', /not with 500 # note/],
      ['duration != {{code}}', 'duration != {{empty}}', /not with an empty value/],
    ]));

  describe('on a header', () =>
    judges([
      ['header x-age exists # note', 'header x-none exists // note'],
      ['header x-age < 10', 'header x-age < 5'],
      ['header x-age >= 1', 'header x-age >= 5'],
      ['header x-mixed isTrue', 'header x-mixed isFalse'],
      ['header x-on isFalse', 'header x-on isTrue'],
      ['header x-{{word}} != 1', 'header {{noted}} != 1', /not the name of a header/],
    ]));

  describe('on JSON', () =>
    judges([
      ['body tag == a #1', 'body tag != a #1'],
      ['body matches isFalse # a member of that name', 'body title isFalse # == 1'],
      ['body count != 1 # note', 'body count != 0 # note', /comment on a line of its own/],
      ['body title != "Ann" // note', 'body title != "Emma" // note', /comment on a line of its own/],
      ['body title != Ann # note', 'body title != Emma # note', /comment on a line of its own/],
      ['body title != Emma #2', 'body hint != Missing request.body // note', /comment on a line of its own/],
      ['body count != 1,', 'body count != 0,', /one value in each/],
      ['body title != “Ann”', 'body title != “Emma”', /Write "Emma"/],
      ['body ok != True', 'body ok != False', /Write false/],
      ['body title != None', 'body token != None', /Write null/],
      ['body title contains "mm"', 'body title contains "{{empty}}"'],
      ['body title startsWith "E"', 'body title startsWith ""'],
      ['body both == a && b', 'body count != 1 && code != 500', /one value in each/],
      ['body code != 4xx', 'body code != 5xx', /only text here/],
      ['body user != {"name": "Bo"}', 'body user != {name: "Ann"}', /not valid JSON/],
      ['body != {"a": 1}', 'body != {a: 1}', /not valid JSON/],
      ['body token matches ^(null|\\d+)$', 'body token matches ^\\w+$'],
      ['body items[*].id != [2,1]', 'body items[*].id != [1,2]'],
      ['body items[*].none == []', 'body items[*].none != []'],
      ['body title != {{empty}}', 'body title contains {{empty}}', /could not fail/],
      ['body {{word}} isFalse', 'body {{empty}} exists', /selects nothing/],
    ]));

  describe('on a page in place of JSON', () =>
    judges(
      [
        ['body //p isFalse', 'body error isFalse', /not JSON/],
        ['body contains "Bad"', 'body contains "{{empty}}"'],
        ['body html contains Bad', 'body data.state != failed', /not JSON/],
      ],
      reply('<html><body><h1>Bad gateway</h1></body></html>', 'text/html'),
    ));

  describe('on XML', () =>
    judges(
      [
        ['body error isFalse', 'body data.state != failed', /not JSON/],
        ['xpath //on isFalse', 'xpath //on isTrue'],
      ],
      reply('<a><on>false</on></a>', 'text/xml'),
    ));

  describe('in JavaScript', () =>
    judges([
      ['js response.status === 500 && !response.body.ok', 'js response.status !== 200 && response.body.ok'],
      ['js response.status == 200 || response.body.title', 'js response.status != 500 || response.body.ok'],
      ['js response.body.none === undefined', 'js response.body.none !== undefined'],
      ['js response.body.none == null // note', 'js response.body.none != null # note'],
      ['js response.body.none equals undefined', 'js response.body.none not equals undefined'],
      ['js typeof response.body.none == undefined', 'js typeof response.body.none != undefined'],
      ['js response.body.code == response.status;', 'js response.body.code != response.statusCode'],
      ['js 1 == JSON.parse(request.body).a', 'js 1 != JSON.parse(request.body).a'],
      ['js 0 < Date.now() - 1', 'js "500" != `${response.status}`'],
      ['js response.body.title == Emma', 'js response.body.title != Emma'],
      ['js response.body.both == "a && b"', "js response.body.both != 'a && b'"],
      ['js response.body.event == request.failed', 'js response.body.event != request.failed'],
      ['js response.body.hint == Missing request.body', 'js response.body.hint != Missing request.body'],
      ['js response.body.link == http://localhost/request.url', 'js response.body.tag != a #1'],
      ['js response.status == {{a.response.body.id}}', 'js response.status != {{a.response.body.id}}'],
      ['js response.status // == 200', 'js response.body.ok /* x != 1 */'],
      ['js /a != b|\'/.test("\'") == true', 'js / != /.test("a") # note'],
      ['js response.status != 200 // note', 'js response.status != 500 // note', /comment on a line of its own/],
      [
        'js response.body.user && response.status != 200',
        'js response.body.ok && response.status != 200',
        /ok to be true/,
      ],
      ['js response.status != 501n', 'js response.status != 500n', /only text here/],
      ['js response.status != 400 + 4', 'js response.status !== 400 + 100', /only text here/],
      ['js response.body.title != Ann', 'js response.body.title != `Emma`', /only text here/],
      ['js response.body.title != not (code', 'js response.body.ok != !1', /only text here/],
      ['js client.assert(1) isFalse', 'js client.assert(Promise.resolve(false)) isFalse', /Await it/],
      ['js 1 / 0 > 5', 'js 1 / 0 isFalse'],
      ['js response.cookies() isArray', 'js response.cookies isFalse', /Call it/],
      ['js client.assert(true) isFalse', 'js client.assert(false, "no") isFalse', /^no$/],
      ['js [1].map(async () => 1) isArray', 'js [1].map(async () => null.a) isArray', /TypeError/],
    ]));

  describe('on a WebSocket', () => {
    const logOf = (...messages) => {
      const lines = messages.map(([direction, kind, data]) => JSON.stringify({ time: 1930000, direction, kind, data }));
      return reply(`${lines.join('\n')}\n`, SOCKET_LOG_TYPE);
    };
    const goodbye = [
      ['sent', 'close', '1000'],
      ['received', 'close', '1000'],
    ];
    judges(
      [
        ['body contains "type":"pong"', 'body contains hello'],
        ['body matches pong', 'body matches hel+o'],
        ['body startsWith {"type"', 'body startsWith {"time"'],
        ['body endsWith "pong"}', 'body contains received'],
        ['body == {"type": "pong"}', 'body matches \\d+'],
        ['body type == pong', 'body data == hello'],
        ['body contains \\"type\\":\\"pong\\"', 'body contains "data":"hello"'],
        ['body contains "kind":"close"', 'body contains "direction":"sent"'],
        ['js response.body contains pong', 'js String(response.body).includes("hello")'],
      ],
      logOf(['sent', 'text', 'hello'], ['received', 'text', '{"type":"pong"}'], ...goodbye),
    );
    judges(
      [['body contains 1001 away', 'body exists']],
      logOf(['sent', 'text', 'a'], ['received', 'close', '1001 away']),
    );
    judges(
      [['body contains é needle', 'body contains ours']],
      logOf(
        ...Array(3000).fill(['received', 'text', 'é '.repeat(200)]),
        ['sent', 'text', 'ours'],
        ['received', 'text', 'é needle'],
      ),
    );
  });

  for (const [text, problem] of [
    ['status != OK', /a number such as 200, or a class such as 2xx, not with OK/],
    ['status != 500 502', /not with 500 502/],
    ['status != 500, 502', /a number/],
    ['status != "500"', /a number/],
    ['status != 50x', /a number/],
    ['status != 9xx', /a number/],
    ['status != 500 && duration < 5', /a number/],
    ['status != # note', /needs a value/],
    ['status startsWith 2xx', /does not take a class/],
    ['status matches 2xx', /does not take a class/],
    ['duration < 2s', /number of milliseconds/],
    ['duration != 2xx', /number of milliseconds/],
    ['header Content-Type: != a', /not the name of a header/],
    ['header "X-A" isFalse', /not the name of a header/],
    ['body error # should be != 1', /stands in a comment/],
    ['js response.status = 200', /assigns/],
    ['js 200 <= response.status < 300', /does not chain/],
    ['js a != "{{b}}" && c', /placeholders do not work/],
    ['js // a == 1', /needs an expression/],
  ]) {
    it(`is refused: ${text}`, () => assert.match(parseAssertion(text).problem ?? 'no problem', problem));
  }
});

import assert from 'node:assert/strict';
import { fixesFor } from '../../src/language/fixes/fixes';
import { findProblems } from '../../src/language/problems/problems';
import { useLanguage } from './support';

const GET = 'GET http://h/';
const PART = 'Content-Disposition: form-data; name="f"';
const DIGEST = `# @sha256 ${'a'.repeat(64)}`;
const post = (type: string, body: string) => `POST http://h/\nContent-Type: ${type}\n\n${body}`;
const json = (body: string) => post('application/json', body);
const multipart = (body: string) => post('multipart/form-data; boundary=B', body);
const SOUND = multipart(`--B\n${PART}\n\na\n--B\n${PART}\n\nb\n--B--`);
const NAMED = `### a\n${GET}\n`;

describe('quick fixes for a request that would not be sent whole', () => {
  const language = useLanguage();

  /** Applies a fix of the first problem, requires that no problem is left, and gives the new text. */
  async function fixed(text: string, title: RegExp) {
    const { analysis } = await language.open(text, { files: { 'other.http': '' } });
    const fixes = await fixesFor((await findProblems(analysis))[0], analysis);
    const fix = fixes.find((one) => title.test(one.title));
    assert.ok(fix, `only ${fixes.map((one) => one.title).join('; ')}`);
    language.apply(fix.edits);
    await language.clean(language.text());
    return language.text();
  }

  const cases: [title: RegExp, before: string, after: string][] = [
    [/Name: value/, `${GET}\nX-Note plain`, `${GET}\nX-Note: plain`],
    [/Name: value/, `${GET}\nContent Type: a/b\nA: 1`, `${GET}\nContent-Type: a/b\nA: 1`],
    [/Name: value/, `${GET}\n"Accept": "a/b",\nA: 1`, `${GET}\nAccept: a/b\nA: 1`],
    [/Start the body/, 'POST http://h/\nWell-Known words', 'POST http://h/\n\nWell-Known words'],
    [/###/, 'POST http://h/\n\ncurl http://h/', 'POST http://h/\n\n###\ncurl http://h/'],
    [/###/, `${GET}\n\nhttp://h/b`, `${GET}\n\n###\nhttp://h/b`],
    [/into the URL/, `${GET}\n\n?a=1\n&b=2`, `${GET}\n  ?a=1\n  &b=2`],
    [/into the URL/, `${GET}\nA: 1\n?a=1\n`, `${GET}\n  ?a=1\nA: 1\n`],
    [/comment/, `${GET}\n\nsome\nnotes\n\n?? status == 200`, `${GET}\n\n# some\n# notes\n\n?? status == 200`],
    [/comment/, `some\nnotes\n${GET}`, `# some\n# notes\n${GET}`],
    [/comment/, `some notes\n###\n${GET}`, `# some notes\n###\n${GET}`],
    [/comment/, json('{\n### b\n"b": 1\n}'), json('{\n# ### b\n"b": 1\n}')],
    [/comment/, `${GET}\n### b\nA: 1`, `${GET}\n# ### b\nA: 1`],
    [/Add \]\}/, `@a = {\n  "b": [1\n\n${GET}`, `@a = {\n  "b": [1\n]}\n\n${GET}`],
    [/boundary=B/, SOUND.replace('; boundary=B', ''), SOUND],
    [/delimiters/, SOUND.replaceAll('\n--B', '\nB'), SOUND],
    [/delimiters/, SOUND.replaceAll('\n--B', '\n----Other'), SOUND],
    [/delimiters/, SOUND.replace('a\n--B', 'a\n--B--'), SOUND],
    [/End the body/, SOUND.replace('\n--B--', ''), SOUND],
    [/End the body/, SOUND.slice(0, -2), SOUND],
    [/blank line before/, SOUND.replace('\n\nb', '\nb'), SOUND],
    [/Remove the line/, SOUND.replace('\n\nb', '\n// note\n\nb'), SOUND],
    [/Remove the blank/, SOUND.replace('a\n--B\n', 'a\n--B\n\n\n'), SOUND],
    [/above the request/, `${GET}\n\n# @no-log\n`, `# @no-log\n${GET}\n\n`],
    [/above the request/, `${GET}\n###\n${DIGEST}`, `${DIGEST}\n${GET}\n###\n`],
    [/above the request/, `${NAMED}###\n# @disabled\nrun #a`, `### a\n# @disabled\n${GET}\n###\nrun #a`],
    [/below the request/, `${NAMED}###\nrun #a\n?? status == 200`, `${NAMED}\n?? status == 200\n###\nrun #a\n`],
    [/below the request/, `> {%\n1\n%}\n${GET}`, `${GET}\n\n> {%\n1\n%}`],
    [/Remove it/, 'run ./other.http\n?? status == 200', 'run ./other.http\n'],
    [/Change to/, 'run ./other.http (a=1, b=2)', 'run ./other.http (@a=1, @b=2)'],
    [/Change to/, 'run ./other.http (@a=1 @b=2)', 'run ./other.http (@a=1, @b=2)'],
    [/Close/, `@id = 1\n${GET}{{id}/{{id}}/{{other}`, `@id = 1\n${GET}{{id}}/{{id}}/{{other}`],
    [/Close/, `@id = 1\n${json('["{{id"]')}`, `@id = 1\n${json('["{{id}}"]')}`],
    [/Close/, '@a = {{$guid}', '@a = {{$guid}}'],
    [/Remove the line/, `# @ratelimit 5\n${GET}`, GET],
    [/condition/, `# @disabled a == 1\n${GET}`, `# @disabled\n${GET}`],
    [/Remove it/, 'curl http://h/ \\\n  --limit-rate 1k', 'curl http://h/'],
    [/Remove it/, 'curl http://h/ | jq .', 'curl http://h/'],
    [/Change to/, "curl http://h/ -H 'X-Note plain'", "curl http://h/ -H 'X-Note: plain'"],
    [/secret/, `${GET}{{$processEnv NO_SUCH_KEY}}`, `${GET}{{$secret NO_SUCH_KEY}}`],
    [/double quotes/, json('{a: 1}'), json('{"a": 1}')],
    [/double quotes/, json(`{"a": 'b c'}`), json('{"a": "b c"}')],
    [/colon/, json('{"a" 1}'), json('{"a": 1}')],
    [/backslashes/, json('{"a": "C:\\data\\new"}'), json('{"a": "C:\\\\data\\\\new"}')],
    [/tab/, json('{"a": "b\tc"}'), json('{"a": "b\\tc"}')],
    [/Add \]\}/, json('{"a": ["}"'), json('{"a": ["}"\n]}')],
    [/Change to false/, json('{"a": False}'), json('{"a": false}')],
    [/double quotes/, json('{\n  None: 1}'), json('{\n  "None": 1}')],
    [/double quotes/, json('{"a": 1, 2: 3}'), json('{"a": 1, "2": 3}')],
    [/double quotes/, json('{"a": 1.}'), json('{"a": "1."}')],
    [/Add null/, json('{"a": , "b": 1}'), json('{"a": null, "b": 1}')],
    [/comma/, json('[1,, 2]'), json('[1, 2]')],
    [/comma/, json('{"a": "*/*",, "b": 1}'), json('{"a": "*/*", "b": 1}')],
    [/Remove the \}/, json('{"a": 1}}'), json('{"a": 1}')],
    [/Close the string/, json('{\n"a": "b,\n"c": 1}'), json('{\n"a": "b",\n"c": 1}')],
    [/backslashes/, json('{"a": "C:\\users"}'), json('{"a": "C:\\\\users"}')],
    [/as it is/, json('{"a": 1} and so on'), json('< ./body.json')],
    [
      /End the body/,
      multipart(`--B\n${PART}\n\n### A\n\nmore text\n`),
      multipart(`--B\n${PART}\n\n### A\n\nmore text\n--B--\n`),
    ],
    [/comment/, post('text/plain', 'a\n\n# b\n# c'), post('text/plain', 'a\n\n// # b\n# c')],
    [/comment/, post('text/markdown', 'a\n\n### b'), post('text/markdown', 'a\n\n// ### b')],
    [/one line/, `@q = query {\n  a\n}\n${GET}`, `@q = query { a }\n${GET}`],
    [/one line/, `@a = one \\\n  two\n\n${GET}`, `@a = one two\n\n${GET}`],
    [/global a/, `@a = 1\n${GET}\n?? js !"b".includes("{{a}}")`, `@a = 1\n${GET}\n?? js !"b".includes(a)`],
    [/global a/, `@a = 1\n${GET}\n?? js f("it's {{a}}!") == 1`, `@a = 1\n${GET}\n?? js f("it's " + a + "!") == 1`],
  ];
  for (const [title, before, after] of cases) {
    it(`${title.source} mends ${JSON.stringify(before)}`, async () => assert.equal(await fixed(before, title), after));
  }

  for (const text of ['Intro\n\n# One\n\n## Two', 'Intro\n\n### One']) {
    it(`move ${JSON.stringify(text)} to a file, with its last heading`, async () => {
      const after = await fixed(`PUT $BASE/\nContent-Type: text/markdown\n\n${text}\n`, /Move the whole body/);
      assert.equal(String((await language.project.sent(after)).body), text);
    });
  }

  it('move only the cut message of a WebSocket to a file', async () => {
    const socket = (message: string) => `WEBSOCKET ws://h/\n\none\n===\n${message}\n=== wait-for-server\nthree`;
    assert.equal(await fixed(socket('two\n### b\nmore words'), /Move this text/), socket('< ./body.txt'));
    assert.equal(language.text('body.txt'), 'two\n### b\nmore words');
  });

  it('leave the files of a cut body where they are', async () => {
    const after = await fixed(
      'PUT $BASE/\nContent-Type: text/plain\n\n< ./other.http\na\n### b\nc d',
      /Move this text/,
    );
    assert.equal(String((await language.project.sent(after)).body), '\na\n### b\nc d');
  });

  it('move a body that `###` cuts to a file, from which all of it is sent', async () => {
    const text = '# Book\n\n### One\n\nBy {{author}}\n\n### Two\n\n### Three\n\nThe end';
    const head = '@author = Ann\nPUT $BASE/\nContent-Type: text/markdown\n\n';
    const rest = '\n\n?? status == 200\n\n### Next\n# nothing yet\n';
    language.project.write({ 'body.md': 'taken' });
    const after = await fixed(head + text + rest, /Move the whole body to body2\.md/);
    assert.ok(after.endsWith(`\n\n<@ ./body2.md${rest}`), after);
    assert.equal(String((await language.project.sent(after)).body), text.replace('{{author}}', 'Ann'));
    assert.equal(language.text('body.md'), 'taken');
  });
});

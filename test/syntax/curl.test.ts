import assert from 'node:assert/strict';
import { useProject } from '../support/run';

describe('a curl command as a request', () => {
  const project = useProject();
  const summary = async (command: string, files = {}) => {
    const { method, url, headers, body } = await project.sent(command, { files });
    return [method, url, headers['content-type'], body];
  };
  const FORM = 'application/x-www-form-urlencoded';

  it('posts data as a form, joined and untouched', async () => {
    assert.deepEqual(await summary("curl -sS $BASE/a -d 'a=1 2' --data b=%zz"), ['POST', '/a', FORM, 'a=1 2&b=%zz']);
  });

  it('encodes --data-urlencode, and moves data to the query with -G', async () => {
    const command = "curl -G '$BASE/a?x=1' --data-urlencode 'q=é &' --data-urlencode f@v.txt";
    assert.deepEqual(await summary(command, { 'v.txt': 'a\n' }), ['GET', '/a?x=1&q=%C3%A9+%26&f=a%0A', undefined, '']);
  });

  it('reads files as each option does', async () => {
    const files = { 'a.txt': 'a\r\nb\n' };
    assert.equal((await summary('curl $BASE -d @a.txt', files))[3], 'ab');
    assert.equal((await summary('curl $BASE --data-binary @a.txt'))[3], 'a\r\nb\n');
    assert.equal((await summary('curl $BASE --data-raw @a.txt'))[3], '@a.txt');
    assert.deepEqual(await summary('curl -T a.txt $BASE/x'), ['PUT', '/x', undefined, 'a\r\nb\n']);
  });

  it('sends --json with its headers', async () => {
    assert.deepEqual(await summary(`curl -XPATCH --json '{"a":\n# 1\n1}' --url=$BASE`), [
      'PATCH',
      '/',
      'application/json',
      '{"a":\n# 1\n1}',
    ]);
    assert.equal(project.server.last().headers.accept, 'application/json');
  });

  it('builds a multipart body from -F', async () => {
    const bytes = Buffer.from([0, 255, 13, 10]);
    const seen = await project.sent(
      `curl $BASE -F 'a="x;y"' -F 'f=@"p.png"' -F 'g=@p.png;type=a/b;filename=q' -F 't=<t.txt'`,
      { files: { 'p.png': bytes, 't.txt': 'text' } },
    );
    const form = await new Response(seen.bytes, {
      headers: { 'content-type': seen.headers['content-type']! },
    }).formData();
    const [f, g] = [form.get('f'), form.get('g')] as File[];
    assert.deepEqual(
      [form.get('a'), form.get('t'), f.name, f.type, g.name, g.type],
      ['x;y', 'text', 'p.png', 'image/png', 'q', 'a/b'],
    );
    assert.deepEqual(Buffer.from(await f.arrayBuffer()), bytes);
  });

  it('turns options into headers', async () => {
    const { headers } = await project.sent(
      "curl $BASE -u 'ann:p w' -A ua -e ref -b 'a=1; b=2' -H 'X-Empty;' -H 'Content-Type:' -d x",
    );
    assert.deepEqual(
      [
        headers.authorization,
        headers['user-agent'],
        headers.referer,
        headers.cookie,
        headers['x-empty'],
        headers['content-type'],
      ],
      [`Basic ${btoa('ann:p w')}`, 'ua', 'ref', 'a=1; b=2', '', undefined],
    );
  });

  for (const [shell, command, expected] of [
    ["bash's $'…'", "curl $BASE \\\n  # off\n  --data-raw $'it\\'s\\n\\u00e9\\xc3\\xa9\\041'", "it's\néé!"],
    ['double quotes', 'curl "$BASE" -d "a\\"b\\$c\\n"', 'a"b$c\\n'],
    ['pasted spaces', 'curl\u00a0$BASE\u00a0\\ \r\n -d\u00a0x', 'x'],
    ['a forgotten backslash', 'curl $BASE\n  -d x', 'x'],
    ['cmd', 'curl ^"$BASE^" ^\n  --data-raw ^"^{^\\^"a^\\^":^\\^"1 ^& 2^%^\\^"^\n\n^}^"', '{"a":"1 & 2%"\n}'],
    ['cmd with plain quotes', 'curl "$BASE" ^\n -d "{""a^"": \\"b\\"}"', '{"a^": "b"}'],
    ['PowerShell', "curl.exe '$BASE' `\n  -d 'it''s'", "it's"],
    ['placeholders', '@v = a b\ncurl $BASE -d {{ v }}', 'a b'],
  ]) {
    it(`reads ${shell}`, async () => assert.equal((await project.sent(command)).body, expected));
  }

  it('names each option that it ignores', async () => {
    const [{ notes, warnings = [], outcome }] = await project.run('curl --limit-rate 1k -v $BASE/a -o out.txt | jq .');
    assert.equal(outcome, 'passed');
    const said = [...notes, ...warnings.map(({ message }) => message)];
    assert.deepEqual(said.map((note) => /--[\w-]+|shell syntax/.exec(note)?.[0]).sort(), [
      '--limit-rate',
      '--output',
      '--verbose',
      'shell syntax',
    ]);
  });

  it('takes checks and saves after the command', async () => {
    await project.sent('curl $BASE\n\n?? status == 200\n>> a.json');
    assert.equal(project.folder.read('a.json').toString(), '{"ok":true}');
  });

  it('refuses what it cannot send faithfully', async () => {
    assert.match((await project.refused('curl $BASE -H')).message, /--header needs a value/);
    assert.match((await project.refused('curl $BASE -d a b')).message, /second URL/);
    assert.match((await project.refused("curl $BASE -d $'\\xff'")).message, /not UTF-8/);
  });
});

import assert from 'node:assert/strict';
import { curlAsRequest } from '../../src/convert/paste';
import { useProject } from '../support/run';
import { essentials } from './export/copies';

describe('turning a curl command into a request', () => {
  const project = useProject();
  const expected = 'POST https://a.test/b?c=1\nContent-Type: application/json\n\n{"d": "it\'s"}';
  const spellings = {
    bash: `curl 'https://a.test/b?c=1' \\\n  -H 'Content-Type: application/json' \\\n  --data-raw $'{"d": "it\\'s"}' \\\n  --compressed\n`,
    cmd: `curl ^"https://a.test/b?c=1^" ^\r\n  -H ^"Content-Type: application/json^" ^\r\n  --data-raw ^"^{^\\^"d^\\^": ^\\^"it's^\\^"^}^"`,
    PowerShell: `curl.exe 'https://a.test/b?c=1' \`\n  -H 'Content-Type: application/json' \`\n  -d '{"d": "it''s"}'`,
    'a prompt': `$ curl -s https://a.test/b?c=1 -H "Content-Type: application/json" -d "{\\"d\\": \\"it's\\"}"`,
  };
  for (const [name, command] of Object.entries(spellings)) {
    it(`reads the form for ${name}`, () => assert.equal(curlAsRequest(command), expected));
  }

  const commands = [
    "curl -u 'ann:p w' -X DELETE $BASE/a -b 'a=1' -A agent",
    "curl -G $BASE/a?x=1 -d y=2 --data-urlencode 'z=a&b'",
    "curl $BASE/ -d a=1 -d 'b=2+3' --data-urlencode 'c=d e'",
    'curl $BASE/ -d \'{"sent": "as a form"}\' -H "Content-Type: text/plain"',
    "curl $BASE/ -F a=1 -F 'b=@a.png' -F 'c=<a.png;type=text/plain' --form-string 'd=@e'",
    'curl $BASE/ -T a.png',
    'curl $BASE/{{id}} --json \'{"id": {{id}}}\'',
    'curl -I $BASE/ -m 5',
  ];
  for (const command of commands) {
    it(`sends what the command sends: ${command}`, async () => {
      const options = { files: { 'a.png': 'one\ntwo' }, variables: new Map([['id', '7']]) };
      const written = command.replace('$BASE', project.server.base);
      const converted = await project.sent(curlAsRequest(written)!.replaceAll('reqline-boundary', '--x'), options);
      assert.deepEqual(essentials(converted), essentials(await project.sent(written, options)));
    });
  }

  it('converts a command whose body only draws a warning', () => {
    assert.match(
      curlAsRequest("curl -X DELETE https://a.test -H 'Content-Type:' -d 'plain words'")!,
      /\n\nplain words/,
    );
  });

  it('keeps the marks of a placeholder', () => {
    assert.match(curlAsRequest("curl 'https://a.test/{{&a}}/{{%b}}'")!, /\/\{\{&a\}\}\/\{\{%b\}\}/);
  });

  it('keeps an ignored option as a comment', () => {
    assert.match(
      curlAsRequest('curl -k --cert a.pem https://a.test')!,
      /^# Not converted: .*--cert.*\n# @no-reject-unauthorized\nGET https/,
    );
  });

  const declined = [
    'curling is a sport',
    "curl 'https://a.test",
    'curl https://a.test\n\n###\nGET https://b.test',
    '@a = 1\ncurl https://a.test',
    'curl https://a.test\n# a remark that would be lost',
    "curl https://a.test -H 'Content-Type: text/plain' -d $'a\\n\\n>> saved.txt'",
    'curl https://a.test -d a=1 -d @b.txt',
  ];
  for (const text of declined) {
    it(`declines ${JSON.stringify(text)}`, () => assert.equal(curlAsRequest(text), undefined));
  }
});

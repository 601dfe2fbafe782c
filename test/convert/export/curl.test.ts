import assert from 'node:assert/strict';
import fc from 'fast-check';
import { copyAsCurl } from '../../../src/convert/export/curl';
import { bodyOf } from '../../../src/prepare/request';
import { hostileText } from '../hostile-text';
import { essentials, isInstalled, REQUESTS, signal, useCopies } from './copies';

const MORE = {
  'brackets and dot segments': 'GET $BASE/a/../b/./c?d[0]=1&e=[1-3]',
  'empty, repeated and accented headers': 'GET $BASE/\nX-Empty:\nX-A: 1\nX-A: 2\nX-B: ü\nHost: other.test',
  'GET with a body of no type': 'GET $BASE/\n\n-a',
  'an empty POST': 'POST $BASE/',
  'OPTIONS *': 'OPTIONS *\nHost: $HOST',
  'text around a file':
    "POST $BASE/\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\n100% \\n '\n< ./nul.txt\n--b--",
  'a body too long for an argument': `POST $BASE/\n\n${'long '.repeat(40_000)}.`,
  'a redirect': 'POST $BASE/moved\nContent-Type: text/plain\n\na',
};

describe('copying as curl', () => {
  const { project, preview, execute } = useCopies();
  const copy = async (text: string, shell: 'posix' | 'cmd' | 'powershell' = 'posix') =>
    copyAsCurl(await preview(text), shell, signal);
  const inShell = (shell: string, script: string) => {
    project.folder.write({ 'copy.sh': script });
    return execute(shell, project.folder.path('copy.sh'));
  };

  for (const shell of ['bash', 'dash']) {
    describe(`run by ${shell}`, () => {
      before(function () {
        if (process.platform === 'win32' || !isInstalled(shell, '-c', 'curl --version')) this.skip();
      });

      for (const [name, text] of Object.entries({ ...REQUESTS, ...MORE })) {
        it(`sends the same request: ${name}`, async () => {
          project.server.routes.moved = (_, response) => response.writeHead(307, { Location: '/here' }).end();
          const { text: command } = await copy(text);
          assert.deepEqual(essentials(await inShell(shell, command)), essentials(await project.sent(text)));
        });
      }

      it('sends any bytes', async () => {
        const base = await preview('POST $BASE/');
        const anyBytes = fc
          .oneof(hostileText, fc.uint8Array({ maxLength: 40 }))
          .map((content) => Buffer.from(content as string));
        const sends = async (bytes: Buffer) => {
          const { text } = await copyAsCurl(
            { ...base, request: { ...base.request, body: bodyOf([{ bytes }]) } },
            'posix',
            signal,
          );
          assert.deepEqual((await inShell(shell, text)).bytes, bytes);
        };
        await fc.assert(fc.asyncProperty(anyBytes, sends), { seed: 7, numRuns: 25 });
      });

      it('answers a Digest challenge', async () => {
        project.server.routes.digest = ({ headers }, response) =>
          response
            .writeHead(headers.authorization ? 200 : 401, { 'WWW-Authenticate': 'Digest realm="r", nonce="n"' })
            .end();
        const text = "GET $BASE/digest\nAuthorization: Digest ann it's $ecret";
        const responseOf = ({ headers }) => /response="(\w+)"/.exec(headers.authorization)![1];
        assert.equal(responseOf(await inShell(shell, (await copy(text)).text)), responseOf(await project.sent(text)));
      });

      it('signs for AWS in the scope that Reqline would', async () => {
        const { headers } = await inShell(
          shell,
          (await copy('GET $BASE/\nAuthorization: AWS ID secret token:t service:s3')).text,
        );
        assert.match(
          headers.authorization!,
          /^AWS4-HMAC-SHA256 Credential=ID\/\d{8}\/us-east-1\/s3\/.*x-amz-content-sha256;x-amz-date;x-amz-security-token/,
        );
      });
    });
  }

  for (const shell of ['posix', 'cmd', 'powershell'] as const) {
    it(`for ${shell} is read back as the same request`, async () => {
      const text =
        'PUT $BASE/a?b=%20&c=(1)\nContent-Type: text/plain\nX-A: it\'s "a" & <b> | ^ ! \\\n\n{"a": "\\"%PATH%\\\\"}\n$x `y`\n\nend';
      assert.deepEqual(
        essentials(await project.sent((await copy(text, shell)).text)),
        essentials(await project.sent(text)),
      );
    });
  }

  it('leaves cmd no special character to act on', async () => {
    const { text } = await copy(
      'POST http://a.test\nUser-Agent: a\nContent-Type: a/b\n\n"&calc %PATH% \\"\nb\\',
      'cmd',
    );
    assert.equal(text.split('--data-raw ')[1], '^"\\^"^&calc ^%^PATH^% \\\\\\^"^\n\nb\\\\^"');
  });

  it('passes bytes through a file in PowerShell, and refuses them in cmd', async () => {
    assert.match(
      (await copy('POST $BASE/\n\nü', 'powershell')).text,
      /FromBase64String\('w7w='\)[^]*--data-binary "@\$body"/,
    );
    await assert.rejects(copy('POST $BASE/\n\nü', 'cmd'), { name: 'NotCopyableError' });
  });

  it('says when it holds a secret', async () => {
    project.write({ 'http-client.private.env.json': '{"$shared": {"door": "open-sesame"}}' });
    const secret = [
      '/{{door}}',
      '/\nAuthorization: Digest a b',
      '/?api_key=1',
      '/\n\n{"password": "a"}',
      '/\n\n{{door}}',
    ];
    for (const rest of secret) assert.equal((await copy(`POST $BASE${rest}`)).holdsSecrets, true, rest);
    assert.equal((await copy('POST $BASE/?page=1\n\n{"a": "b"}')).holdsSecrets, false);
  });

  it('names a value that no response has supplied yet, and sends nothing for it', async () => {
    const { warnings } = await copy('GET $BASE/{{login.response.body.$.id}}\n\n###\n# @name login\nPOST $BASE/');
    assert.match(warnings.join(), /\{\{login\.response\.body\.\$\.id\}\}/);
    assert.deepEqual(project.server.seen, []);
  });

  it('refuses a WebSocket', () => assert.rejects(copy('WEBSOCKET ws://$HOST/'), /WebSocket/));
});

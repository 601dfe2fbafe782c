import assert from 'node:assert/strict';
import aws4 from 'aws4';
import { WebSocketServer } from 'ws';
import { useProject } from '../support/run';
import { startServer } from '../support/server';
import { CLIENT, startProvider } from './oauth/provider';

describe('signing in from a request file', () => {
  const project = useProject({
    moved: ({ url }, response) => response.writeHead(307, { Location: url.split('?to=')[1] }).end(),
    digest: ({ headers }, response) =>
      response.writeHead(headers.authorization ? 200 : 401, { 'WWW-Authenticate': 'Digest nonce=n, qop=auth' }).end(),
  });
  const AWS = 'Authorization: AWS id secret-key token:session region:eu-west-1 service:s3';

  it('takes Basic from the URL, and masks it', async () => {
    const [{ attempt, request }] = await project.run('@pw = p%40ss word\nGET http://ann:{{pw}}@$HOST/');
    const { authorization } = project.server.last().headers;
    assert.equal(Buffer.from(authorization.slice(6), 'base64').toString(), 'ann:p@ss word');
    assert.deepEqual([request.url, attempt.secrets.isIn(authorization)], [`${project.server.base}/`, true]);
  });

  it('never sends the password of Digest', async () => {
    await project.sent('POST $BASE/digest\nAuthorization: Digest ann hunter2\n\nbody');
    assert.deepEqual([project.server.seen.length, project.server.last().body], [2, 'body']);
    assert.doesNotMatch(JSON.stringify(project.server.seen), /hunter2/);
  });

  it('signs for AWS what arrives, anew after a redirect', async () => {
    await project.sent(`PUT $BASE/moved?to=/my key.bin\n${AWS}\nContent-Type: image/png\n\n< ./data.bin`, {
      files: { 'data.bin': Buffer.alloc(700_000, 200) },
    });
    assert.equal(project.server.seen.length, 2);
    for (const { method, url, headers, bytes } of project.server.seen) {
      const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)[1].split(';');
      const kept = names.filter((name) => name !== 'x-amz-content-sha256').map((name) => [name, headers[name]]);
      const arrived = { method, path: url, headers: Object.fromEntries(kept), body: bytes };
      const expected = aws4.sign(
        { ...arrived, region: 'eu-west-1', service: 's3' },
        {
          accessKeyId: 'id',
          secretAccessKey: 'secret-key',
        },
      );
      assert.deepEqual(
        [headers.authorization, headers['x-amz-security-token']],
        [expected.headers.Authorization, 'session'],
      );
    }
  });

  it('gives another origin no signature, session token or Digest answer', async () => {
    const other = await startServer({ digest: project.server.routes.digest });
    try {
      for (const header of [AWS, 'Authorization: Digest ann hunter2']) {
        await project.sent(`GET $BASE/moved?to=${other.base}/digest\n${header}`);
      }
      assert.equal(other.seen.length, 2);
      assert.doesNotMatch(JSON.stringify(other.seen), /authorization|x-amz/i);
    } finally {
      await other.close();
    }
  });

  for (const [line, message] of [
    ['Authorization: COGNITO ann pw eu-west-1 pool client', /COGNITO is not supported/],
    ['Authorization: {{$aadV2Token appOnly}}', /"Grant Type": "Client Credentials"/],
    ['Authorization: Bearer {{$auth.token("missing")}}', /no "missing" under Security.Auth/],
  ]) {
    it(`sends nothing for ${line}`, async () => {
      assert.match((await project.refused(`GET $BASE/\n${line}`)).message, message);
    });
  }

  it('fetches one token for parallel requests, and one more for each environment and after clearing', async () => {
    const provider = await startProvider();
    const entry = { 'Grant Type': 'Client Credentials', 'Client ID': CLIENT.id, 'Client Secret': '{{$secret shop}}' };
    const environment = { Security: { Auth: { shop: { ...entry, ...provider.endpoints } } } };
    project.write({ 'http-client.env.json': JSON.stringify({ dev: environment, test: environment }) });
    project.host.namedSecret = async () => CLIENT.secret;
    const text = 'GET $BASE/\nAuthorization: Bearer {{$auth.token("shop")}}\n###\n'.repeat(4);
    try {
      const { headers } = await project.sent(text, { environment: 'dev', parallel: 4 });
      assert.ok(await provider.find(headers.authorization.slice('Bearer '.length)));
      assert.equal(provider.grants.length, 1);
      await project.sent(text, { environment: 'test' });
      await project.sent(text, { environment: 'dev' });
      assert.equal(provider.grants.length, 2);
      await project.session.clearTokens();
      await project.sent(text, { environment: 'dev' });
      assert.equal(provider.grants.length, 3);
    } finally {
      provider.close();
    }
  });

  it("opens a WebSocket with the file's variables, credentials and cookies", async () => {
    const received = [];
    project.server.routes.login = (_, response) => response.writeHead(204, { 'Set-Cookie': 'visit=1' }).end();
    new WebSocketServer({ server: project.server.server }).on('connection', (socket, { url, headers }) => {
      received.push(url, headers.cookie, headers.authorization);
      socket.on('message', (data) => (received.push(String(data)) === 4 ? socket.send('go on') : socket.close()));
    });
    await project.sent(
      '@room = a\nGET $BASE/login\n###\nWEBSOCKET ws://a:b@$HOST/{{room}}\n\n===\n{"join": "{{room}}"}\n=== wait-for-server\nbye',
    );
    assert.deepEqual(received, ['/a', 'visit=1', 'Basic YTpi', '{"join": "a"}', 'bye']);
  });
});

import assert from 'node:assert/strict';
import { parseAuthorization } from '../../src/auth/authorization';
import { AuthorizationError } from '../../src/auth/authorization';
import { authorize } from '../../src/auth/authorize';
import { headerValue } from '../../src/headers';
import { MASK, Secrets } from '../../src/prepare/secrets';

const base64 = (text) => Buffer.from(text).toString('base64');

async function authorized(value, url = 'http://localhost/') {
  const secrets = new Secrets();
  const headers = value === undefined ? [] : [{ name: 'authorization', value }];
  const result = await authorize({ method: 'GET', url, headers, version: '1.1' }, secrets);
  return { ...result, secrets, sent: headerValue(result.request.headers, 'authorization') };
}

describe('authorize', () => {
  for (const [typed, credentials] of [
    ['Basic ann:pw', 'ann:pw'],
    ['Basic ann:p:w #@', 'ann:p:w #@'],
    ['basic ann pw', 'ann:pw'],
    ['BASIC  ann \t two words:here', 'ann:two words:here'],
    ['Basic ann:', 'ann:'],
    ['Basic :token', ':token'],
    ['Basic zoë:пароль', 'zoë:пароль'],
  ]) {
    it(`encodes ${typed}`, async () => assert.equal((await authorized(typed)).sent, `Basic ${base64(credentials)}`));
  }

  for (const typed of [
    'Basic YW5uOnB3',
    'Basic',
    'Bearer a:b c',
    'Digest username="ann", realm="r", response="00"',
    'Digest realm = "r", username="ann"',
    'AWS4-HMAC-SHA256 Credential=a/b, SignedHeaders=host, Signature=00',
    'AWS AKID:c2lnbmF0dXJl',
    'OAuth2 c2VjcmV0',
    'Negotiate YIIGhgYJ',
    '',
  ]) {
    it(`sends "${typed}" as written`, async () => {
      const { sent, authenticator } = await authorized(typed);
      assert.deepEqual([sent, authenticator], [typed, undefined]);
    });
  }

  for (const typed of [
    'COGNITO ann hunter2 eu-west-1 pool client',
    'oauth2 client_credentials hunter2',
    'openid',
    'NTLM ann hunter2',
    'AWS id hunter2 regoin:x',
    'AWS hunter2 region:eu-west-1',
  ]) {
    it(`refuses "${typed}" without repeating it`, () =>
      assert.rejects(
        authorized(typed),
        (error) => error instanceof AuthorizationError && !/hunter2/.test(error.message),
      ));
  }

  for (const typed of ['Digest ann hunter2', 'Digest ann:hunter2', 'AWS id hunter2']) {
    it(`keeps the secret of "${typed}" out of the request`, async () => {
      const { sent, authenticator, secrets } = await authorized(typed);
      assert.deepEqual([sent, typeof authenticator, secrets.mask('hunter2')], [undefined, 'object', MASK]);
    });
  }

  it('masks a Basic password and its encoded form', async () => {
    const { sent, secrets } = await authorized('Basic ann hunter2');
    assert.equal(secrets.mask(`${sent} hunter2`), `Basic ${MASK} ${MASK}`);
  });

  it('moves decoded credentials out of the URL and leaves the rest as it is', async () => {
    const { request, sent, secrets } = await authorized(undefined, 'http://a%40b:p%3Aw@d%C3%A9@localhost:1/../x@y?z=@');
    assert.equal(request.url, 'http://localhost:1/../x@y?z=@');
    assert.equal(sent, `Basic ${base64('a@b:p:w@dé')}`);
    assert.equal(secrets.mask('p:w@dé'), MASK);
  });

  it('gives a lone user in the URL an empty password', async () => {
    assert.equal((await authorized(undefined, 'wss://key@localhost')).sent, `Basic ${base64('key:')}`);
  });

  it('prefers a typed header to the URL', async () => {
    const { request } = await authorized('Bearer t', 'http://ann:pw@localhost/');
    assert.equal(request.url, 'http://localhost/');
    assert.deepEqual(request.headers, [{ name: 'authorization', value: 'Bearer t' }]);
  });

  it('finds no credentials in a path or query', async () => {
    assert.equal((await authorized(undefined, 'http://localhost?to=a:b@c')).sent, undefined);
  });

  it('reads AWS options in any order, with a space after the colon or with no value', () => {
    assert.deepEqual(parseAuthorization('AWS id key service: s3 token: region:eu-west-1'), {
      scheme: 'aws',
      accessKeyId: 'id',
      secretAccessKey: 'key',
      sessionToken: undefined,
      region: 'eu-west-1',
      service: 's3',
    });
  });
});

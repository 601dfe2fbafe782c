import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { parseChallenges } from '../../src/auth/challenges';
import { digestAuthenticator } from '../../src/auth/digest';
import { Secrets } from '../../src/prepare/secrets';
import { CookieJar } from '../../src/transport/cookie-jar';
import { freePorts, usePrograms } from '../interop/programs';
import { PYTHON, requirePrograms } from '../support/required';
import { fileBody, useRig } from '../transport/rig';

const as = (user, password, cnonce?) =>
  digestAuthenticator({ user, password }, new Secrets(), cnonce && (() => cnonce));
const fieldsOf = (header) => Object.fromEntries(parseChallenges(header)[0].parameters);
const md5 = (text) => createHash('md5').update(text).digest('hex');

describe('Digest', () => {
  const rig = useRig();

  /** Challenges each request that has no Authorization, and gives the fields of the answer. */
  async function answerTo(challenges, authenticator, path = '/', sending = {}) {
    const origin = await rig.serve((request, response) =>
      response.writeHead(request.headers.authorization ? 200 : 401, { 'WWW-Authenticate': challenges }).end(),
    );
    await rig.send(origin + path, { authenticator, ...sending });
    const { authorization } = rig.seen.at(-1).headers;
    return authorization && fieldsOf(authorization);
  }

  describe('the examples of RFC 7616', () => {
    const mufasa = () => as('Mufasa', 'Circle of Life', 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ');
    const challenge = (algorithm) =>
      `Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${algorithm}, ` +
      'nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v", opaque="FQhe/qaU925kfnzjCev0ciny7QMkPqMAFRtzCUYo5tdS"';
    const SHA_256 = '753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1';

    it('answers MD5', async () => {
      const { response, opaque } = await answerTo(challenge('MD5'), mufasa(), '/dir/index.html');
      assert.equal(response, '8ca523f5e9506fed4657c9700eebdbec');
      assert.equal(opaque, 'FQhe/qaU925kfnzjCev0ciny7QMkPqMAFRtzCUYo5tdS');
    });

    it('picks the strongest known challenge, in one header or several', async () => {
      const all = ['Negotiate', 'NTLM YWJj==', 'Basic realm="a, b"', ...['MD5', 'SHA-3', 'SHA-256'].map(challenge)];
      for (const headers of [all, all.join(', ')]) {
        assert.equal((await answerTo(headers, mufasa(), '/dir/index.html')).response, SHA_256);
      }
    });

    it('answers SHA-512-256 with a hashed or an encoded name, as corrected in erratum 4897', async () => {
      const jason = () => as('Jäsøn Doe', 'Secret, or not?', 'NTg6RKcb9boFIAS3KrFK9BGeh+iDa/sm6jUMp2wds69v');
      const header =
        'Digest realm="api@example.org", qop="auth", algorithm=SHA-512-256, ' +
        'nonce="5TsQWLVdgBdmrQ0XsxbDODV+57QdFR34I9HAbC/RVvkK", charset=UTF-8';
      const hashed = await answerTo(`${header}, userhash=true`, jason(), '/doe.json');
      assert.equal(hashed.username, '793263caabb707a56211940d90411ea4a575adeccb7e360aeb624ed06ece9b0b');
      assert.equal(hashed.response, '3798d4131c277846293534c3edc11bd8a5e4cdcbff78b05db9d95eeb1cec68a5');
      const encoded = await answerTo(header, jason(), '/doe.json');
      assert.equal(decodeURIComponent(encoded['username*']), "UTF-8''Jäsøn Doe");
      assert.equal(encoded.response, hashed.response);
    });
  });

  it('answers -sess and auth-int over a streamed file', async () => {
    const sending = { method: 'PUT', body: fileBody(rig.write('body', 'content')) };
    const challenge = 'Digest realm="r\\"", nonce=n, algorithm=md5-sess, qop=auth-int';
    const { response, uri, realm } = await answerTo(challenge, as('ann', 'pw', 'c'), '/a/../b?c', sending);
    const action = md5(`PUT:/a/../b?c:${md5('content')}`);
    assert.equal(response, md5(`${md5(`${md5('ann:r":pw')}:n:c`)}:n:00000001:c:auth-int:${action}`));
    assert.deepEqual([uri, realm, String(rig.seen[1].body)], ['/a/../b?c', 'r"', 'content']);
  });

  it('answers a challenge without qop in the old form', async () => {
    const response = md5(`${md5('ann:r:pw')}:n:${md5('GET:/')}`);
    const fields = await answerTo('Digest realm="r", nonce="n"', as('ann', 'pw'));
    assert.deepEqual(fields, { username: 'ann', realm: 'r', uri: '/', nonce: 'n', response });
  });

  it('never falls back to Basic', async () => {
    assert.equal(await answerTo('Basic realm="r"', as('ann', 'pw')), undefined);
  });

  for (const [stale, requests] of [
    [false, 2],
    [true, 3],
  ]) {
    it(`gives up after ${requests} requests when every 401 says stale=${stale}`, async () => {
      const origin = await rig.serve((_, response) =>
        response.writeHead(401, { 'WWW-Authenticate': `Digest nonce=n, qop=auth, stale=${stale}` }).end(),
      );
      const { response } = await rig.send(origin, { authenticator: as('ann', 'pw') });
      assert.deepEqual([response.status, rig.seen.length], [401, requests]);
      assert.equal(fieldsOf(rig.seen.at(-1).headers.authorization).nc, `0000000${requests - 1}`);
    });
  }

  describe('against httpbin', () => {
    const programs = usePrograms();
    let origin;

    before(async function () {
      requirePrograms(this, 'python3-httpbin', () => execFileSync(PYTHON, ['-c', 'import httpbin'], { stdio: 'pipe' }));
      const [port] = await freePorts(1);
      origin = `http://127.0.0.1:${port}`;
      await programs.start(port, PYTHON, '-c', `import httpbin; httpbin.app.run(host="127.0.0.1", port=${port})`);
    });

    const statuses = async (path, password = 'pw') => {
      const sending = { authenticator: as('ann', password), cookies: new CookieJar(undefined) };
      return (await rig.send(origin + path, sending)).hops.map((hop) => hop.status);
    };

    for (const qop of ['auth', 'auth-int']) {
      for (const algorithm of ['MD5', 'SHA-256', 'SHA-512']) {
        it(`signs in with ${algorithm} and ${qop}`, async () => {
          assert.deepEqual(await statuses(`/digest-auth/${qop}/ann/pw/${algorithm}`), [401, 200]);
        });
      }
    }

    it('signs in after a redirect', async () => {
      assert.deepEqual(await statuses('/redirect-to?url=/digest-auth/auth/ann/pw'), [302, 401, 200]);
    });

    it('shows the 401 for a wrong password', async () => {
      assert.deepEqual(await statuses('/digest-auth/auth/ann/pw', 'wrong'), [401, 401]);
    });
  });
});

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { AuthorizationError } from '../../src/auth/authorization';
import { authorize } from '../../src/auth/authorize';
import { headerValue } from '../../src/headers';
import { bodyOf } from '../../src/prepare/request';
import { Secrets } from '../../src/prepare/secrets';
import { useRig } from '../transport/rig';

// The keys and signatures are those of AWS's Signature Version 4 test suite and of the examples in the S3 API reference.
const SUITE = 'AWS AKIDEXAMPLE wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY region:us-east-1 service:service';
const S3 = 'AWS AKIAIOSFODNN7EXAMPLE wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY';

async function signed(typed, url, lines = [], more = {}) {
  const headers = [`Authorization: ${typed}`, `Host: ${new URL(url).host}`, ...lines].map((line) => {
    const [, name, value] = /^(.*?): (.*)$/.exec(line);
    return { name, value };
  });
  const written = { method: 'GET', url, headers, version: '1.1', ...more };
  const { request, authenticator } = await authorize(written, new Secrets());
  const sent = await authenticator.sign(request, new AbortController().signal);
  const authorization = headerValue(sent, 'authorization');
  return { sent, authorization, signature: authorization.split('Signature=')[1] };
}

const inSuite = (target, lines = [], typed = SUITE, more = {}) =>
  signed(typed, `https://example.amazonaws.com${target}`, ['X-Amz-Date: 20150830T123600Z', ...lines], more);
const inS3 = (target, lines = [], more = {}) =>
  signed(S3, `https://examplebucket.s3.amazonaws.com${target}`, ['x-amz-date: 20130524T000000Z', ...lines], more);

describe('AWS Signature v4', () => {
  const rig = useRig();

  for (const [name, signature, ...request] of [
    ['get-vanilla', '5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31', '/'],
    ['get-relative', '5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31', '/example/..'],
    ['get-slashes', '9a624bd73a37c9a373b5312afbebe7a714a789de108f0bdfe846570885f57e84', '//example//'],
    [
      'get-vanilla-query-order-key-case',
      'b97d918cfa904a5beff61c982a1b6f458b799221646efd99d3219ec94cdf2500',
      '/?Param2=value2&Param1=value1',
    ],
    [
      'get-vanilla-query-order-encoded',
      '371d3713e185cc334048618a97f809c9ffe339c62934c032af5a0e595648fcac',
      '/?Param-3=Value3&Param=Value2&%E1%88%B4=Value1',
    ],
    [
      'get-header-key-duplicate',
      'c9d5ea9f3f72853aea855b47ea873832890dbdd183b4468f858259531a5138ea',
      '/',
      ['My-Header1: value2', 'My-Header1: value2', 'my-header1: value1'],
    ],
    [
      'get-header-value-trim',
      'acc3ed3afb60bb290fc8d2dd0098b9911fcaa05412b367055dee359757a9c736',
      '/',
      ['My-Header1: value1', 'My-Header2: "a   b   c"'],
    ],
    [
      'get-vanilla-with-session-token',
      '07ec1639c89043aa0e3e2de82b96708f198cceab042d4a97044c66dd9f74e7f8',
      '/',
      [],
      `${SUITE} token:6e86291e8372ff2a2260956d9b8aae1d763fbf315fa00fa31553b73ebf194267`,
    ],
  ]) {
    it(`matches ${name}`, async () => assert.equal((await inSuite(...request)).signature, signature));
  }

  it("matches S3's example of a key without a value", async () => {
    const { signature } = await inS3('/?lifecycle');
    assert.equal(signature, 'fea454ca298b7da1c68078a5d1bdbfbbe0d65c699e0f91ac7a200a0136783543');
  });

  it("matches S3's upload example, with part of the body streamed from a file", async () => {
    const file = rig.write('body', 'Amazon S3.');
    const body = bodyOf([{ bytes: Buffer.from('Welcome to ') }, { file, size: 10 }]);
    const lines = ['Date: Fri, 24 May 2013 00:00:00 GMT', 'x-amz-storage-class: REDUCED_REDUNDANCY'];
    const { signature, sent } = await inS3('/test$file.text', lines, { method: 'PUT', body });
    assert.equal(signature, '98ad721746da40c64f1a55b78f14c238d841ea1380cd77a1b5971af0ece108bd');
    const hash = createHash('sha256').update('Welcome to Amazon S3.').digest('hex');
    assert.equal(headerValue(sent, 'x-amz-content-sha256'), hash);
  });

  it('reads no file under UNSIGNED-PAYLOAD', async () => {
    const body = bodyOf([{ file: 'missing', size: 1 }]);
    const { sent } = await inS3('/a', ['x-amz-content-sha256: UNSIGNED-PAYLOAD'], { body });
    assert.equal(headerValue(sent, 'x-amz-content-sha256'), 'UNSIGNED-PAYLOAD');
  });

  it('signs the body for other services without adding its hash or a content type', async () => {
    const post = (text) => inSuite('/', [], SUITE, { method: 'POST', body: bodyOf([{ bytes: Buffer.from(text) }]) });
    const [first, second] = [await post('a'), await post('b')];
    assert.notEqual(first.signature, second.signature);
    assert.deepEqual(
      first.sent.map(({ name }) => name),
      ['Host', 'X-Amz-Date', 'Authorization'],
    );
  });

  it('signs brackets in a query as their escapes, whatever else is escaped', async () => {
    const [bare, escaped] = [await inSuite('/?a[0]=x%26y'), await inSuite('/?a%5B0%5D=x%26y')];
    assert.equal(bare.signature, escaped.signature);
  });

  it('leaves out the headers that a proxy may change', async () => {
    const { authorization } = await inSuite('/', ['Accept-Encoding: gzip', 'Connection: close', 'Accept: */*']);
    assert.match(authorization, /SignedHeaders=accept;host;x-amz-date,/);
  });

  it('names an S3 path that is not UTF-8', () => assert.rejects(inS3('/%FF'), AuthorizationError));

  for (const [host, scope] of Object.entries({
    'sqs.eu-west-1.amazonaws.com': 'eu-west-1/sqs',
    'iam.amazonaws.com': 'us-east-1/iam',
    'abc.execute-api.cn-north-1.amazonaws.com.cn': 'cn-north-1/execute-api',
    'my.bucket.s3.dualstack.us-gov-west-1.amazonaws.com': 'us-gov-west-1/s3',
    'bucket.s3-eu-west-2.amazonaws.com': 'eu-west-2/s3',
    'my-logs-1.s3.amazonaws.com': 'us-east-1/s3',
    'search-books.eu-west-1.es.amazonaws.com': 'eu-west-1/es',
    'abc.lambda-url.eu-north-1.on.aws': 'eu-north-1/lambda',
    'bedrock-runtime-fips.us-west-2.amazonaws.com': 'us-west-2/bedrock',
    'localhost:4566': 'us-east-1/execute-api',
  })) {
    it(`takes ${scope} from ${host}`, async () => {
      const { authorization } = await signed(S3, `https://${host}/`);
      assert.equal(/\/\d{8}\/(.*)\/aws4_request/.exec(authorization)[1], scope);
    });
  }
});

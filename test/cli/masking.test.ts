import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { Mask } from '../../src/prepare/mask';
import { MASK, Secrets } from '../../src/prepare/secrets';
import { json } from '../support/server';
import { useCommand } from './support';

const SECRET = 'hunter2-s3cr3t/+';

describe("secrets in the command's output", () => {
  const command = useCommand({
    echo: ({ url, headers, body }, response) =>
      json(response, JSON.stringify({ url, headers, body }), 200, {
        'X-Echo': headers['x-key'],
        'Set-Cookie': 'sid=hunter2c; Path=/',
      }),
  });
  const REQUEST = `POST $BASE/echo?key={{%key}}
X-Key: {{key}}

{{key}}

?? header X-Echo == other

> {% client.log(response.body.body) %}
###
`;
  beforeEach(() => command.write({ 'http-client.private.env.json': JSON.stringify({ $shared: { key: SECRET } }) }));

  for (const flag of ['--verbose', '--quiet', '--json', '--dry-run']) {
    it(`masks them under ${flag} and in the JUnit report`, async () => {
      const { stdout, stderr } = await command.run(`${REQUEST}GET $BASE/`, [flag, '--junit', 'report.xml']);
      assert.ok((stdout + stderr).includes(MASK));
      assert.doesNotMatch(stdout + stderr + command.folder.read('report.xml'), /hunter2/);
    });
  }

  it('masks credentials that are written in the file', async () => {
    const text = 'GET http://me:hunter2@$HOST/\nAuthorization: Bearer hunter2b\nCookie: a=hunter2c\n###\nGET $BASE/';
    for (const flag of ['--verbose', '--dry-run']) {
      const { stdout } = await command.run(text, [flag]);
      assert.match(stdout, /Authorization: Bearer •/);
      assert.doesNotMatch(stdout, /hunter2/);
    }
  });

  it('shows them under --reveal-secrets, and leaves a piped body exact', async () => {
    assert.ok((await command.run(REQUEST, ['--dry-run', '--reveal-secrets'])).stdout.includes(`X-Key: ${SECRET}`));
    const { stdout, stderr } = await command.run(REQUEST);
    assert.equal(JSON.parse(stdout).body, SECRET);
    assert.doesNotMatch(stderr, /hunter2/);
  });

  it('shows no part of one where a body is cut short for the report', async () => {
    command.server.routes.long = (_, response) => response.end('x'.repeat(3990) + SECRET);
    const { stdout } = await command.run('GET $BASE/long\n###\nGET $BASE/');
    assert.match(stdout, /x\n {2}… 4\.0 KB in all/);
  });

  it('prints a stream live, and masks a secret that arrives in two pieces', async () => {
    let sendRest = () => {};
    command.server.routes.feed = (_, response) => {
      response.writeHead(200, { 'Content-Type': 'application/x-ndjson' }).write(`{"first":"${SECRET.slice(0, 9)}`);
      sendRest = () => response.end(`${SECRET.slice(9)}"}\n`);
    };
    command.write({ 'a.http': 'GET $BASE/feed\n###\nGET $BASE/' });
    const running = command.start(['run', 'a.http']);
    await running.printed('{"first":"');
    sendRest();
    assert.ok((await running.ended).stdout.includes(`  {"first":"${MASK}"}\n`));
  });

  it('masks a text in pieces just as it masks the whole', () => {
    const word = (minLength: number) => fc.string({ unit: fc.constantFrom('a', 'b'), minLength, maxLength: 7 });
    const property = fc.asyncProperty(
      fc.array(word(4), { maxLength: 3 }),
      fc.array(word(0)),
      async (values, pieces) => {
        const secrets = new Secrets();
        values.forEach((value) => secrets.add(value));
        const masked = await Readable.from(
          new Mask({ secrets }, { revealsSecrets: false }).pieces(Readable.from(pieces)),
        ).toArray();
        assert.equal(masked.join(''), secrets.mask(pieces.join('')));
      },
    );
    return fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

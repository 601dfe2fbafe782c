import assert from 'node:assert/strict';
import { fixture, formDataOf, useImports } from '../imports';

const post = (postData: object) => ({
  log: { entries: [{ request: { method: 'POST', url: 'http://localhost:4100/', postData } }] },
});

describe('importing a HAR file', () => {
  const imports = useImports({ login: (_, response) => response.writeHead(302, { Location: '/home' }).end() });

  it('replays what the browser sent', async () => {
    const { messages } = await imports.add(fixture('visit.har'), 'visit.har');
    assert.match(messages, /not HTTP[^]*"photo" is a file/);
    const [login, template, photo] = await imports.run();
    assert.deepEqual([login.url, login.body], ['/login?next=%2Fhome', 'user=a+b&password=hunter%402']);
    assert.equal(login.headers.cookie, 'sid=abc123def; theme=dark');
    assert.equal(template.body, '{"text":"Hi {{name}} {{$processEnv HOME}}","id":12345678901234567890}');
    assert.deepEqual(
      [template.headers.authorization, template.headers['content-type']],
      ['Bearer recorded-token', 'application/json'],
    );
    assert.deepEqual([...(await formDataOf(photo))], [['title', 'Sea']]);
    assert.doesNotMatch(imports.text('visit.http'), /abc123def|hunter|recorded-token|:authority|zstd/);
  });

  it('sends a binary body byte for byte', async () => {
    const bytes = Buffer.from([0, 255, 13, 10, 123, 123]);
    await imports.add(post({ text: bytes.toString('base64'), encoding: 'base64' }));
    assert.deepEqual((await imports.run())[0].bytes, bytes);
  });

  it('builds a form that is given only as parameters', async () => {
    await imports.add(post({ mimeType: 'application/x-www-form-urlencoded', params: [{ name: 'a b', value: '1&2' }] }));
    assert.equal((await imports.run())[0].body, 'a%20b=1%262');
  });
});

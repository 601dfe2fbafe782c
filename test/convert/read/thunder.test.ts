import assert from 'node:assert/strict';
import { json } from '../../support/server';
import { fixture, formDataOf, useImports } from '../imports';

const BASE = 'http://localhost:4100';
const collection = (requests: object[], folders: object[] = []) => ({
  client: 'Thunder Client',
  collectionName: 'Notes',
  folders,
  requests,
});

describe('importing from Thunder Client', () => {
  const imports = useImports({
    token: (_, response) => json(response, '{"access_token":"issued","token_type":"Bearer"}'),
  });

  for (const key of ['variables', 'data']) {
    it(`runs a collection with an environment that lists its ${key}`, async () => {
      const { messages } = await imports.add(fixture('notes.thunder-collection.json'));
      assert.match(messages, /A step that sets a variable/);
      await imports.add({
        clientName: 'Thunder Client',
        environmentName: 'dev',
        [key]: [{ name: 'baseUrl', value: BASE }],
      });
      const [subscribe, save] = await imports.run('dev');
      assert.deepEqual([subscribe.url, subscribe.body], ['/subscribe', 'email=a%2Bb%40example.com']);
      assert.equal(subscribe.headers.authorization, 'Bearer thunder-token-1');
      assert.deepEqual([save.url, save.body], ['/api/drafts/7?mode=fast', '{"n": 5}']);
      assert.deepEqual([save.headers['x-app'], save.headers.accept], ['notes', 'text/plain']);
      assert.equal(save.headers.authorization, `Basic ${btoa('writer:ink-and-pen')}`);
      assert.match(imports.text('02-drafts.http'), /^\?\? status == 200$/m);
    });
  }

  it('reads multipart, GraphQL and OAuth 2', async () => {
    const oauth2 = {
      grantType: 'password',
      tokenUrl: `${BASE}/token`,
      clientId: 'app',
      username: 'ann',
      password: 'her-password',
    };
    const files = [{ name: 'file', value: __filename }];
    await imports.add(
      collection([
        { url: BASE, method: 'POST', body: { type: 'formdata', form: [{ name: 'a', value: '1' }], files } },
        {
          url: BASE,
          method: 'POST',
          body: { type: 'graphql', graphql: { query: '{ me }' } },
          auth: { type: 'oauth2', oauth2 },
        },
      ]),
    );
    const [upload, token, query] = await imports.run();
    assert.deepEqual([...(await formDataOf(upload))], [['a', '1']]);
    assert.equal(new URLSearchParams(token.body).get('password'), 'her-password');
    assert.deepEqual([JSON.parse(query.body).query, query.headers.authorization], ['{ me }', 'Bearer issued']);
  });

  it('loses no request whose folder is missing or lies inside itself', async () => {
    const folders = [{ _id: 'a', containerId: 'b' }, { _id: 'b', containerId: 'a' }, { name: 'No id' }];
    await imports.add(
      collection(
        ['a', 'gone', ''].map((containerId) => ({ url: `${BASE}/${containerId}`, containerId })),
        folders,
      ),
    );
    assert.deepEqual((await imports.run()).map(({ url }) => url).sort(), ['/', '/a', '/gone']);
  });
});

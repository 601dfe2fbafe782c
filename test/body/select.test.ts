import assert from 'node:assert/strict';
import { keysAt, selectValue } from '../../src/body/select';
import { Spool } from '../../src/body/spool';

const reply = (body, contentType = 'application/json') => ({ body: Spool.ofBytes(Buffer.from(body)), contentType });
const JSON_TEXT = '{"id": 9007199254740993123, "empty": "", "user": {"name": "Ann", "roles": ["a", "b"]}}';

const selectFromBody = async (...args: Parameters<typeof selectValue>) => (await selectValue(...args))?.text;

describe('selectFromBody', () => {
  for (const [name, response, selector, expected] of [
    ['the whole body', reply(JSON_TEXT), '*', JSON_TEXT],
    ['every digit', reply(JSON_TEXT), '$.id', '9007199254740993123'],
    ['an empty string', reply(JSON_TEXT), 'empty', ''],
    ['the first match', reply(JSON_TEXT), 'user.roles[*]', 'a'],
    ['nothing', reply(JSON_TEXT), '$.nope', undefined],
    ['JSON served as text', reply(JSON_TEXT, 'text/plain'), 'user.name', 'Ann'],
    ['JSON served as XML', reply(JSON_TEXT, 'text/xml'), 'asJson.user.name', 'Ann'],
    ['JSON in Latin-1', reply(Buffer.from('{"é":"ü"}', 'latin1'), 'text/json; charset=iso-8859-1'), '$.é', 'ü'],
    ['JSON in UTF-16', reply(Buffer.from('\ufeff{"a":"é"}', 'utf16le')), 'a', 'é'],
    ['an attribute', reply('<a xmlns="urn:x"><b id="7"/></a>', 'application/xml'), '//b/@id', '7'],
    ['XML served as text', reply('<a><b>1</b></a>', 'text/plain'), 'a/b', '1'],
    ['XML served as JSON', reply('<a>1</a>'), 'asXml./a', '1'],
    [
      'HTML',
      reply('<!doctype html><p @click=a>1<p>2</b><o:p></o:p><input name=csrf value=t></div>', 'text/html'),
      "//input[@name='csrf']/@value",
      't',
    ],
  ]) {
    it(`gives ${name}`, async () => assert.equal(await selectFromBody(response, selector), expected));
  }

  it('names the cause of a failure', async () => {
    await assert.rejects(selectFromBody(reply('404 not found', 'text/plain'), '$.a'), /not valid JSON/);
    await assert.rejects(selectFromBody(reply(JSON_TEXT), '$.a['), /not a valid JSONPath: a bracket is not closed/);
    await assert.rejects(selectFromBody(reply(JSON_TEXT), '//a'), /not valid XML/);
    await assert.rejects(selectFromBody(reply(Buffer.alloc(11e6), 'text/xml'), '//a'), /limit for XPath is 10 MB/);
  });

  it('reaches the end of a large body', async () => {
    const large = reply(`{"rows":[${'{"a":"]"},'.repeat(300_000)}{"a":"last"}],"next":"n"}`);
    assert.equal(await selectFromBody(large, 'next'), 'n');
    assert.equal(await selectFromBody(large, 'rows[-1].a'), 'last');
  });
});

describe('keysAt', () => {
  it('lists what is below a path', async () => {
    assert.deepEqual(await keysAt(reply(JSON_TEXT), '$.user.'), [
      { key: 'name', type: 'string', preview: '"Ann"' },
      { key: 'roles', type: 'array', preview: '["a", "b"]' },
    ]);
  });

  it('gives up early on a huge value', async () => {
    const huge = reply(`{"rows":[${'1234567,'.repeat(2_500_000)}1],"after":1}`);
    assert.deepEqual(await keysAt(huge, '$'), [{ key: 'rows', type: 'array', preview: '[…]' }]);
    assert.equal((await keysAt(huge, 'rows')).length, 20);
  });

  it('gives nothing for a bad path or body', async () => {
    assert.deepEqual(await keysAt(reply(JSON_TEXT), '$.a['), []);
    assert.deepEqual(await keysAt(reply('<a/>'), '$'), []);
  });
});

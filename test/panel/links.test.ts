import assert from 'node:assert/strict';
import { linksIn, linksInHeader, type Escapes } from '../../src/panel/links';

const targets = (text: string, escapes: Escapes, isCut = false) =>
  linksIn(text, escapes, isCut).map(({ target }) => target);

describe('finding links', () => {
  it('reads JSON strings without their escapes', () => {
    const text = String.raw`{"a":"https:\/\/x.example\/p?a=1\u0026b=2.","b":"../up","selfHref":"items/1","c":"see http://y.example/z, ok","d":"a/b","url":"mailto:a@b"}`;
    assert.deepEqual(targets(text, 'json'), ['https://x.example/p?a=1&b=2.', '../up', 'items/1', 'http://y.example/z']);
  });

  it('reads attributes and text of markup without their entities', () => {
    const text = `<a href='next?a=1&amp;b=&#x32;' src="data:,x"><u>/list</u><![CDATA[http://x.example/?a&amp;b]]></a>`;
    assert.deepEqual(targets(text, 'markup'), ['next?a=1&b=2', '/list', 'http://x.example/?a&amp;b']);
  });

  it('leaves out the punctuation around a URL in prose', () => {
    assert.deepEqual(targets('(see http://x.example/a_(b)). Or /not/this.', 'none'), ['http://x.example/a_(b)']);
  });

  it('ends a URL in code or CSV where its string, bracket or cell does', () => {
    const [a, b] = ['http://x.example/a', 'http://x.example/b?u=http://y.example/'];
    assert.deepEqual(targets(`u='${a}';v=['${b}'].at(0)`, 'none'), [a, b]);
    assert.deepEqual(targets(`p{background:url(${a});color:red}[${a}](${b})`, 'none'), [a, a, b]);
    assert.deepEqual(targets(`1,${a},two;${b};"${a},1"`, 'csv'), [a, b, `${a},1`]);
    assert.deepEqual(targets(`'${a}','${b}`, 'none', true), [a]);
    assert.deepEqual(targets(a + ')'.repeat(60_000), 'none'), [a]);
  });

  it('keeps the spaces of a value that is named as a link', () => {
    const url = 'http://x.example/My File.pdf';
    assert.deepEqual(targets(`{"file_url":"${url}","link":"Click here"}`, 'json'), [url]);
    assert.deepEqual(targets(`<a href="${url}"><img src=' a b.png '>`, 'markup'), [url, 'a b.png']);
  });

  it('takes no key for a link, and no word that only ends like one', () => {
    assert.deepEqual(targets('{"/users/{id}": 1,"curl":"yes","uplink":"eth0","avatarURL":"a"}', 'json'), ['a']);
  });

  it('offers no URL that the end of a row has cut', () => {
    assert.deepEqual(targets('"http://a.example/whole","http://a.example/ha\\', 'json', true), [
      'http://a.example/whole',
    ]);
  });

  it('reads Location and every target of Link', () => {
    const of = (name: string, value: string) =>
      linksInHeader({ name, value }).map(({ start, end }) => value.slice(start, end));
    assert.deepEqual(of('location', 'orders/7'), ['orders/7']);
    assert.deepEqual(of('Location', 'app://done'), []);
    assert.deepEqual(of('Link', '</a,b>; title="x <y>", <https://c.example>; rel=next'), ['/a,b', 'https://c.example']);
  });
});

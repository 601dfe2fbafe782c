import assert from 'node:assert/strict';
import fc from 'fast-check';
import { suggestFileName } from '../../src/body/file-name';

const nameFor = (path: string, contentType?: string, disposition?: string) =>
  suggestFileName({
    url: `http://example.test${path}`,
    contentType,
    headers: disposition === undefined ? [] : [{ name: 'Content-Disposition', value: disposition }],
  });

describe('suggestFileName', () => {
  it('prefers Content-Disposition, however it is written', () => {
    for (const [parameters, name] of [
      ['filename="a b.csv"', 'a b.csv'],
      ["filename=x.csv; filename*=UTF-8''%E6%97%A5.csv", '日.csv'],
      ['filename=a b.csv;', 'a b.csv'],
      ['filename="日本.csv"', '日本.csv'],
      ['filename=report', 'report.json'],
      ['filename="../../.bashrc"', 'bashrc.json'],
      ['filename=C:\\x\\a:b?.txt', 'a_b_.txt'],
      ['filename="NUL.txt"', '_NUL.txt'],
      ['filename=".."', 'url.json'],
    ]) {
      assert.equal(nameFor('/url', 'application/json', `attachment; ${parameters}`), name);
    }
  });

  it("else takes the URL's name, with an extension from the media type", () => {
    for (const [path, type, name] of [
      ['/users/?a=b/c.png', 'application/json; charset=utf-8', 'users.json'],
      ['', 'text/html', 'response.html'],
      ['/a%20b.tar.gz', 'application/gzip', 'a b.tar.gz'],
      ['/main.py', 'application/octet-stream', 'main.py'],
      ['/v1.2', 'application/problem+json', 'v1.2.json'],
      ['/export.php', 'text/csv', 'export.csv'],
      ['/..%2F..%2Fx', undefined, 'x'],
    ]) {
      assert.equal(nameFor(path ?? '', type), name);
    }
  });

  it('is always one short, visible name that every system takes', () => {
    const unit = fc.oneof(fc.constantFrom(...'./\\ :\0\n\u202e日'), fc.string({ unit: 'binary', maxLength: 1 }));
    const check = (text: string) => {
      for (const name of [
        nameFor('/', undefined, `attachment; filename=${text}`),
        nameFor(`/${encodeURIComponent(text)}`, 'image/png'),
      ]) {
        assert.match(name, /^(?![. ])[^\p{Cc}\u202e/\\:*?"<>|]+(?<![. ])$/u);
        assert.ok(Buffer.byteLength(name) <= 200);
      }
    };
    fc.assert(fc.property(fc.string({ unit, maxLength: 400, size: 'max' }), check), { seed: 1 });
  });
});

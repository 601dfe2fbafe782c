import assert from 'node:assert/strict';
import { portableRequest } from '../../src/prepare/portable-request';
import { parse } from '../../src/syntax/parser';

describe('a request for another file', () => {
  const moved = (from: string, to = '') => {
    const document = parse(from);
    return portableRequest(document, document.requests.at(-1)!, parse(to));
  };

  it('brings the definitions that it needs, and no others', () => {
    const from =
      '@a = 1\r\n@host = http://x/{{a}}\r\n@unused = 2\r\n@o = {"k": 1}\r\n\r\n### Title\r\n@own = 3\r\nGET /{{own}}/{{o.k}}\r\n';
    assert.equal(
      moved(from),
      '### Title\n@a = 1\n@host = http://x/{{a}}\n@o = {"k": 1}\n@own = 3\nGET /{{own}}/{{o.k}}\n',
    );
  });

  it('leaves out one that the other file has with the same value', () => {
    assert.equal(
      moved('@a = 1\n@b = 2\nGET x.test/{{a}}{{b}}', '@a = 1\n@b = 0'),
      '###\n@b = 2\nGET x.test/{{a}}{{b}}\n',
    );
  });
});

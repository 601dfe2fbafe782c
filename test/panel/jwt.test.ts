import assert from 'node:assert/strict';
import { readJwt } from '../../src/panel/rows/jwt';

const tokenOf = (claims: string) =>
  `${['{"alg":"HS256"}', claims].map((part) => Buffer.from(part).toString('base64url')).join('.')}.signature`;

describe('readJwt', () => {
  it('gives the claims digit for digit, and the expiry', () => {
    const token = `"Bearer ${tokenOf('{"sub":9007199254740993123,"name":"Zoë","exp":600}')}"`;
    assert.deepEqual(readJwt(token, 0)?.claims.slice(0, 2), [
      { name: 'sub', value: '9007199254740993123' },
      { name: 'name', value: 'Zoë' },
    ]);
    assert.equal(readJwt(token, 0)?.expiry, 'Expires in 10 min 0 s');
    assert.equal(readJwt(token, 605_000)?.expiry, 'Expired 5.0 s ago');
    assert.equal(readJwt(tokenOf('{"sub":"a"}'), 0)?.expiry, 'No expiry');
  });

  it('gives nothing for what only looks like a token', () => {
    assert.equal(readJwt('"eyJhb.eyJzd.x"', 0), undefined);
  });
});

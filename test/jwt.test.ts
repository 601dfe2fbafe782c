import assert from 'node:assert/strict';
import { findJwt, holdsExpiredJwt, jwtPart, jwtTimes } from '../src/jwt';

const tokenOf = (payload: string) =>
  ['{"alg":"HS256"}', payload, 'signature'].map((part) => Buffer.from(part).toString('base64url')).join('.');

describe('a JWT', () => {
  it('gives its parts as exact text', () => {
    const payload = '{"id":9007199254740993123,"name":"Zoë ???>>>"}';
    assert.deepEqual(
      [jwtPart(tokenOf(payload), 'header'), jwtPart(tokenOf(payload), 'payload')],
      ['{"alg":"HS256"}', payload],
    );
  });

  it('is found inside a text, also with a formatted payload', () => {
    const text = `eyJnot Bearer%20${tokenOf('{\n "exp": 10\n}')}&a=1`;
    assert.deepEqual([holdsExpiredJwt(text, 9_999), holdsExpiredJwt(text, 10_000)], [false, true]);
    assert.equal(findJwt('eyJ'.repeat(100_000)), undefined);
  });

  it('has no times if it is opaque or damaged', () => {
    for (const token of ['opaque', 'a.!.c', tokenOf('null'), tokenOf('{"exp":"soon"}'), tokenOf('{')])
      assert.equal(jwtTimes(token).expires, undefined);
  });
});

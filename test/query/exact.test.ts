import assert from 'node:assert/strict';
import { compareDecimals, jsonEquals } from '../../src/query/exact';

describe('exact comparison', () => {
  it('orders numbers that round alike', () => {
    const rising = [
      '-1e400',
      '-9007199254740993',
      '-9007199254740992',
      '0',
      '1e-400',
      '0.1',
      '0.10000000000000000001',
      '1e400',
      '2e400',
    ];
    for (const [i, left] of rising.entries()) {
      for (const [j, right] of rising.entries()) assert.equal(compareDecimals(left, right), Math.sign(i - j));
    }
  });

  it('ignores spelling', () => {
    for (const text of ['1.50', '15e-1', '+01.5', '.15E+1']) assert.equal(compareDecimals(text, '1.5'), 0);
    assert.equal(compareDecimals('-0', '0.0'), 0);
  });

  it('takes no other text for a number', () => {
    for (const text of ['', ' ', '0x10', 'Infinity', '1a', '.']) assert.equal(compareDecimals(text, '16'), NaN);
  });

  it('compares JSON by value', () => {
    assert.ok(jsonEquals('{"a": [1.0], "b": "\\u0041"}', '{"b":"A","a":[1]}'));
    assert.ok(!jsonEquals('[9007199254740993]', '[9007199254740992]'));
    assert.ok(!jsonEquals('["1"]', '[1]'));
    assert.ok(!jsonEquals('[]', '{}'));
  });
});

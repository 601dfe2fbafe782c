import assert from 'node:assert/strict';
import { parseAssertion } from '../../src/checks/assertion';

describe('parseAssertion', () => {
  for (const [text, ...expected] of [
    ['status == 200', 'status', '', '==', '200'],
    ['status>=200', 'status', '', '>=', '200'],
    ['header X-A not equals b c', 'header', 'X-A', '!=', 'b c'],
    ['body includes a == b', 'body', '', 'contains', 'a == b'],
    ['body contains <html>', 'body', '', 'contains', '<html>'],
    ['body contains contains', 'body', '', 'contains', 'contains'],
    ['body md5 == x', 'body', 'md5', '==', 'x'],
    ['body matches isArray', 'body', 'matches', 'isArray', ''],
    ["body $[?(@.a == ' ] < ')].b exists", 'body', "$[?(@.a == ' ] < ')].b", 'exists', ''],
    ['xpath count(//a[@n > 1]) === 2', 'xpath', 'count(//a[@n > 1])', '==', '2'],
    ['js list.every((n) => n > 0)', 'js', 'list.every((n) => n > 0)', 'isTrue', ''],
  ]) {
    it(`reads ${text}`, () => {
      const { subject, argument, operator, expected: value } = parseAssertion(` ${text} `);
      assert.deepEqual([subject, argument, operator, value], expected);
    });
  }

  for (const [text, problem] of [
    ['', /starts with one of/],
    ['code == 1', /starts with one of/],
    ['status = 200', /needs one of these operators/],
    ['status code == 200', /"code" is not an operator/],
    ['body a not contains x', /"not" is not an operator/],
    ['header == a', /needs a name/],
    ['body a ==', /needs a value/],
    ['body a exists yes', /takes no value/],
    ['body matches (', /Invalid regular expression/],
  ]) {
    it(`refuses "${text}"`, () => assert.match(parseAssertion(text).problem, problem));
  }
});

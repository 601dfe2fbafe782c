import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseAssertion } from '../../src/checks/assertion';
import { evaluateAssertion } from '../../src/checks/evaluate';
import { ScriptRunner } from '../../src/checks/script/runner';
import { FILE, reply, scriptCall } from './fixtures';

// Few values, so that the two sides often meet.
const VALUES = [0, 1, 200, 500, '', 'a', 'b', '1', '500', 'false', 'a #1', true, false, null, [], [1], [1, 200], {}];
const WRITTEN = [...VALUES.map((value) => JSON.stringify(value)), 'a', 'b', 'a, b', '1.0', '2xx', '5xx', 'undefined'];
const OPPOSITES = [
  ['==', '!='],
  ['===', '!=='],
  ['equals', 'not equals'],
  ['<', '>='],
  ['>', '<='],
  ['<', '>'],
];
const EXCLUSIVE = [
  ['isTrue', 'isFalse'],
  ['isNumber', 'isString'],
  ['isBoolean', 'isArray'],
  ['exists', '== null'],
];

const value = fc.constantFrom(...VALUES);
const comment = fc.constantFrom('', '', ' # note', ' // a != b', ' # == 1');
const exchange = fc.record({
  status: fc.constantFrom(200, 204, 404, 500),
  header: fc.array(fc.constantFrom('', '1', '200', '500', 'a', 'b', 'false'), { maxLength: 3 }),
  data: fc.record({ one: value, many: fc.array(value, { maxLength: 3 }) }, { requiredKeys: [] }),
});

describe('an assertion and its opposite', () => {
  const runner = new ScriptRunner();
  after(() => runner.dispose());

  function responseOf({ status, header, data }, subject) {
    const headers = header.map((text) => ({ name: 'X-A', value: text }));
    if (subject === 'body') return reply(JSON.stringify(data.one) ?? '');
    if (!subject.includes('//')) return { ...reply(JSON.stringify(data), 'application/json', headers), status };
    return reply(`<r>${header.map((text) => `<a>${text}</a>`).join('')}</r>`, 'text/xml');
  }

  async function passes(text, response, variable) {
    const assertion = parseAssertion(text);
    if ('problem' in assertion) return false;
    const result = await evaluateAssertion(assertion, {
      response,
      durationMs: 200,
      location: { file: FILE, line: 1 },
      substitute: async (template) => template.replace('{{x}}', variable),
      runScript: (script) => runner.run(scriptCall('', { script, response })),
    });
    return result.passed;
  }

  async function neverBothPass(subjects, numRuns) {
    const conditions = fc.oneof(
      { weight: 1, arbitrary: fc.constantFrom(...EXCLUSIVE) },
      {
        weight: 4,
        arbitrary: fc
          .tuple(fc.constantFrom(...OPPOSITES), fc.constantFrom(...WRITTEN, '{{x}}', '"{{x}}"'))
          .map(([operators, expected]) => operators.map((operator) => `${operator} ${expected}`)),
      },
    );
    let decided = 0;
    const parts = [exchange, fc.constantFrom(...subjects), conditions, comment, fc.constantFrom(...WRITTEN)];
    const property = fc.asyncProperty(...parts, async (sample, subject, pair, note, variable) => {
      const response = responseOf(sample, subject);
      const [first, second] = pair.map((condition) => `${subject} ${condition}${note}`);
      const verdicts = [await passes(first, response, variable), await passes(second, response, variable)];
      assert.notDeepEqual(verdicts, [true, true], `${first} and ${second}`);
      if (verdicts.includes(true)) decided++;
    });
    await fc.assert(property, { seed: 12, numRuns });
    assert.ok(decided > numRuns / 5, 'too few assertions pass for this to prove anything');
  }

  it('never both pass on a status or duration', () => neverBothPass(['status', 'duration'], 1500));
  it('never both pass on a header', () => neverBothPass(['header x-a'], 2000));
  it('never both pass on JSON', () => neverBothPass(['body', 'body one', 'body many.length', 'body many'], 2000));
  it('never both pass on several matches', () => neverBothPass(['body many[*]', 'body $..*'], 3000));
  it('never both pass on XML', () => neverBothPass(['xpath //a', 'body //a[2]', 'xpath count(//a)'], 500));
  it('never both pass in JavaScript', () => neverBothPass(['js response.body.one', 'js response.status'], 200));

  it('have the verdict of arithmetic on a status, whatever comment follows', async () => {
    const tests = {
      '==': (status, low, high) => status >= low && status <= high,
      '!=': (status, low, high) => status < low || status > high,
      '<': (status, low) => status < low,
      '<=': (status, _, high) => status <= high,
      '>': (status, _, high) => status > high,
      '>=': (status, low) => status >= low,
    };
    const code = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.constantFrom(0, 1, 99)).map(([a, b]) => a * 100 + b);
    const note = fc.oneof(
      comment,
      fc.string().map((text) => ` # ${text}`),
    );
    const parts = [code, code, fc.constantFrom(...Object.keys(tests)), fc.boolean(), fc.boolean(), note];
    const property = fc.asyncProperty(...parts, async (status, other, operator, isClass, isVariable, words) => {
      const low = isClass ? other - (other % 100) : other;
      const expected = isClass ? `${low / 100}xx` : String(other);
      const text = `status ${operator} ${isVariable ? '{{x}}' : expected}${words}`;
      const wanted = tests[operator](status, low, isClass ? low + 99 : low);
      assert.equal(await passes(text, { ...reply(''), status }, expected), wanted, text);
    });
    await fc.assert(property, { seed: 12, numRuns: 1000 });
  });
});

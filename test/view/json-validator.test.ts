import assert from 'node:assert/strict';
import fc from 'fast-check';
import { DEEPEST_JSON, JsonValidator } from '../../src/view/json-validator';
import { jsonTexts, RUNS } from './support';

function isValid(text: string, step: number, allowsLines = false) {
  const bytes = Buffer.from(text);
  const validator = new JsonValidator(allowsLines);
  for (let at = 0; at < bytes.length; at += step) {
    if (!validator.accept(bytes, at, Math.min(bytes.length, at + step))) return false;
  }
  return validator.isComplete;
}

function parses(text: string) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

describe('JsonValidator', () => {
  it('agrees with JSON.parse on damaged JSON', () => {
    const damage = fc.constantFrom('', ...',:"\\{}[]0-.ex\n\x01');
    fc.assert(
      fc.property(
        jsonTexts,
        fc.nat(),
        fc.nat(1),
        damage,
        fc.integer({ min: 1, max: 50 }),
        (json, n, cut, put, step) => {
          const at = n % json.length;
          const text = json.slice(0, at) + put + json.slice(at + cut);
          fc.pre(text.trim() !== '');
          assert.equal(isValid(text, step), parses(text));
        },
      ),
      { ...RUNS, numRuns: 1500 },
    );
  });

  it('takes several values only from NDJSON, one to a line', () => {
    assert.deepEqual([isValid('1\n{}', 1), isValid('1\n{}', 1, true), isValid('1 {}', 1, true)], [false, true, false]);
  });

  it('names the byte at fault', () => {
    const validator = new JsonValidator(false);
    assert.equal(validator.accept(Buffer.from('{"a":[1,]}'), 0, 10), false);
    assert.equal(validator.accepted, 8);
  });

  it('refuses nesting past its limit', () => {
    const validator = new JsonValidator(false);
    assert.equal(validator.accept(Buffer.alloc(DEEPEST_JSON + 1, '['), 0, DEEPEST_JSON + 1), false);
    assert.ok(validator.isTooDeep);
  });
});

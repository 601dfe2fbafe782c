import assert from 'node:assert/strict';
import { outputOf, terminalLine } from '../../../src/editor/testing/output';
import { Secrets } from '../../../src/prepare/secrets';

describe('terminalLine', () => {
  it('shows control characters and ends lines as a terminal needs', () => {
    assert.equal(terminalLine('a\x1b[2J\x9b\rb\tc\nd'), 'a\\u001b[2J\\u009b\\u000db\tc\r\nd\r\n');
  });
});

describe('outputOf', () => {
  it('shows a warning with its place, masked', () => {
    const secrets = new Secrets();
    secrets.add('hunter2-secret');
    const attempt = { secrets, source: { method: 'GET', url: '/' } };
    const warnings = [{ message: 'hunter2-secret is odd.', location: { file: '/project/a.http', line: 3 } }];
    assert.match(outputOf({ attempt, warnings, checks: [], logs: [], notes: [] }), /Warning: •+ is odd\. \(a.http:3\)/);
  });
});

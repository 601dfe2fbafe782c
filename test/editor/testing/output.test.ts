import assert from 'node:assert/strict';
import { terminalLine } from '../../../src/editor/testing/output';

describe('terminalLine', () => {
  it('shows control characters and ends lines as a terminal needs', () => {
    assert.equal(terminalLine('a\x1b[2J\x9b\rb\tc\nd'), 'a\\u001b[2J\\u009b\\u000db\tc\r\nd\r\n');
  });
});

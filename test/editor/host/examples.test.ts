import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { copyExamples } from '../../../src/demo/copy-examples';
import { startDemo } from '../../../src/demo/server';
import type { RequestResult } from '../../../src/run/events';
import { activate, createFolder, resetWorkspace } from '../support/host';

describe('the examples in the editor', () => {
  after(resetWorkspace);

  it('pass against the demo API', async () => {
    const { sender } = await activate();
    const demo = await startDemo(0);
    const folder = createFolder();
    const results: RequestResult[] = [];
    try {
      await copyExamples(folder, demo.port);
      const targets = fs
        .readdirSync(folder)
        .flatMap((name) => (name.endsWith('.http') ? { file: path.join(folder, name) } : []));
      await sender.send(targets, {
        show: false,
        listener: (event) => void (event.type === 'finish' && results.push(event.result)),
      });
    } finally {
      demo.close();
    }
    const failures = results.filter(({ outcome, skipReason }) => outcome !== 'passed' && skipReason !== 'Disabled.');
    assert.deepEqual(
      failures.map(({ attempt, error, checks }) => [attempt.source.name, error?.message, checks]),
      [],
    );
    assert.ok(results.filter(({ outcome }) => outcome === 'passed').length >= 30);
  });
});

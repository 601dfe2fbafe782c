import assert from 'node:assert/strict';
import fs from 'node:fs';
import { onPosix, useCommand } from './support';

const COUNT = 3000;
const bodyOf = (id: number | string) => Buffer.alloc(70_000, `${id},`);

describe('a bulk run', () => {
  const command = useCommand({ files: ({ url }, response) => response.end(bodyOf(url.split('/')[2])) });

  onPosix('saves 3,000 downloads whole at --parallel 50, with few open files and little memory', async () => {
    const ids = Array.from({ length: COUNT }, (_, id) => id);
    command.write({
      'rows.csv': ['id', ...ids].join('\n'),
      'a.http': 'GET $BASE/files/{{id}}\n\n>> out/{{id}}.bin',
      'peak.cjs': "process.on('exit', () => require('fs').writeFileSync('peak', `${process.resourceUsage().maxRSS}`));",
    });
    // In a subshell, since a process that takes the shell's place inherits the test runner's peak.
    const { status, stderr } = await command.shell(
      'ulimit -n 256; export NODE_OPTIONS="-r ./peak.cjs"; (reqline run a.http --data rows.csv --parallel 50 -q --junit report.xml); exit $?',
    );
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    assert.equal(fs.readdirSync(command.folder.path('out')).length, COUNT);
    for (const id of ids) assert.ok(command.folder.read(`out/${id}.bin`).equals(bodyOf(id)), `${id}.bin`);
    const peakBytes = Number(command.folder.read('peak')) * 1024;
    assert.ok(peakBytes < COUNT * bodyOf(0).length, `${peakBytes} bytes at the peak`);
  }).timeout(120_000);
});

import assert from 'node:assert/strict';
import { hasTerminal, needs, useCommand } from './support';

describe('the command on a terminal', () => {
  const command = useCommand();
  const { server } = command;
  const onTerminal = needs(hasTerminal);

  onTerminal('formats and colours one response, without colour under NO_COLOR', async () => {
    command.write({ 'a.http': 'GET $BASE/' });
    const coloured = await command.onTerminal('reqline run a.http').ended;
    assert.ok(coloured.stdout.includes('\x1b[32m200 OK'));
    const { stdout } = await command.onTerminal('reqline run a.http', { NO_COLOR: '1', TERM: 'dumb' }).ended;
    assert.ok(stdout.includes('  {\r\n    "ok": true\r\n  }') && !stdout.includes('\x1b'), stdout);
  });

  onTerminal('asks prompts and notes, and does not echo a password', async () => {
    command.write({
      'a.http': '# @prompt user Who\n# @prompt password\n# @note Sure\nGET $BASE/{{user}}/{{password}}',
    });
    const running = command.onTerminal('reqline run a.http');
    for (const [question, answer] of [
      ['user (Who): ', 'ada'],
      ['password: ', 'hunter2'],
      ['[y/N]', 'y'],
    ]) {
      await running.printed(question);
      running.child.stdin.write(`${answer}\r`);
    }
    const { status, stdout } = await running.ended;
    assert.deepEqual([status, server.urls()], [0, ['/ada/hunter2']]);
    assert.doesNotMatch(stdout, /hunter2/);
  });

  onTerminal('sends nothing more after Ctrl+C at a prompt', async () => {
    command.write({ 'a.http': '# @prompt password\nGET $BASE/{{password}}\n###\nGET $BASE/' });
    const running = command.onTerminal('reqline run a.http');
    await running.printed('password: ');
    running.child.stdin.write('\x03');
    assert.deepEqual([(await running.ended).status, server.urls()], [130, []]);
  });

  onTerminal('shows the bytes, percent, speed and time left of a download', async () => {
    server.routes.slow = (_, response) => {
      response.writeHead(200, { 'Content-Length': 100_000_000 });
      const timer = setInterval(() => response.write(Buffer.alloc(50_000)), 20);
      response.on('close', () => clearInterval(timer));
    };
    command.write({ 'a.http': 'GET $BASE/slow\n\n>> big.bin' });
    const running = command.onTerminal('reqline run a.http');
    await running.printed(/↓ \d+% · [\d.]+ [KM]B of 100 MB · [\d.]+ [KM]?B\/s · .* left/);
    running.child.stdin.write('\x03');
    assert.equal((await running.ended).status, 130);
    assert.ok(!command.folder.has('big.bin'));
  });
});

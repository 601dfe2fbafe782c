import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import zlib from 'node:zlib';
import { WebSocketServer } from 'ws';
import { json } from '../support/server';
import { CLI, needs, useCommand } from './support';

const BINARY = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

describe('one request piped', () => {
  const command = useCommand({ binary: (_, response) => response.end(BINARY) });
  const { server } = command;

  it('gives the exact body, with its prerequisites and checks on stderr', async () => {
    const text =
      '# @name login\nPOST $BASE/login\n###\n# @name get\nGET $BASE/binary?{{login.response.body.$.ok}}\n\n?? status == 201';
    const { status, bytes, stderr } = await command.run(text, ['--name', 'get']);
    assert.deepEqual(bytes, BINARY);
    assert.match(stderr, /login .*prerequisite.*status == 201/s);
    assert.equal(status, 1);
  });

  it('gives a compressed body decoded', async () => {
    server.routes.gzip = (_, response) =>
      response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(zlib.gzipSync(BINARY));
    assert.deepEqual((await command.run('GET $BASE/gzip')).bytes, BINARY);
  });

  it('gives only the last body of a request that was cut and retried', async () => {
    server.routes.flaky = (_, response) => {
      if (server.seen.length > 1) response.end('whole');
      else response.writeHead(200, { 'Content-Length': 100 }).write('half', () => response.socket?.end());
    };
    const { status, stdout } = await command.run('# @retry 1\nGET $BASE/flaky');
    assert.deepEqual({ status, stdout }, { status: 0, stdout: 'whole' });
  });

  it('gives a large body that is checked whole to a reader that starts late', async () => {
    const body = Buffer.alloc(30_000_000, BINARY.subarray(1));
    const served = new Promise(
      (resolve) => (server.routes.large = (_, response) => response.end(body, () => resolve(0))),
    );
    command.write({ 'a.http': 'GET $BASE/large\n\n?? status == 200' });
    const child = command.spawn(process.execPath, [CLI, 'run', 'a.http']);
    await served;
    const hash = createHash('sha256');
    for await (const chunk of child.stdout) hash.update(chunk);
    assert.equal(hash.digest('hex'), createHash('sha256').update(body).digest('hex'));
  });

  it('streams events as they come, and ends quietly when the reader has gone', async () => {
    server.routes.events = (_, response) => {
      response.writeHead(200, { 'Content-Type': 'text/event-stream' });
      const timer = setInterval(() => response.write('data: tick\n\n'), 10);
      response.on('close', () => clearInterval(timer));
    };
    command.write({ 'a.http': 'GET $BASE/events' });
    const running = command.start(['run', 'a.http']);
    await running.printed('data: tick\n\ndata: tick');
    running.child.stdout.destroy();
    const { status, stderr } = await running.ended;
    assert.equal(status, 0);
    assert.doesNotMatch(stderr, /EPIPE|error|cancel/i);
  });

  it('still runs and judges every request when the reader of a report has gone', async () => {
    server.routes.last = (_, response) => json(response, '{}', 500);
    command.write({ 'a.http': 'GET $BASE/a\n###\nGET $BASE/b\n###\nGET $BASE/last' });
    const child = command.spawn(process.execPath, [CLI, 'run', 'a.http', '--fail']);
    child.stdout.destroy();
    assert.deepEqual(await once(child, 'exit'), [1, null]);
  });

  needs(fs.existsSync('/dev/full'))('exits with 3 when the output cannot be written', async () => {
    command.write({ 'a.http': 'GET $BASE/binary' });
    const { status, stderr } = await command.shell('reqline run a.http > /dev/full');
    assert.equal(status, 3);
    assert.match(stderr, /The output could not be written: ENOSPC/);
  });

  it("gives a WebSocket's received messages, and in a report both directions", async () => {
    const sockets = new WebSocketServer({ server: server.server });
    sockets.on('connection', (socket) => socket.on('message', (data) => socket.send(`echo ${data}`)));
    const text = 'WEBSOCKET ws://$HOST/\n\n===\none\n=== wait-for-server\ntwo\n=== wait-for-server\n';
    assert.equal((await command.run(text)).stdout, 'echo one\necho two\n');
    for (const flags of [[], ['--parallel', '2']]) {
      const { status, stdout } = await command.run(`${text}###\nGET $BASE/`, flags);
      assert.match(stdout, /↑ one\n.*↓ echo one\n.*↑ two\n.*↓ echo two\n/);
      assert.equal(status, 0);
    }
  });
});

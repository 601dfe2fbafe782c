import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import zlib from 'node:zlib';
import { WebSocketServer } from 'ws';
import { useCommand } from './support';

describe('streams in the command', () => {
  const command = useCommand({
    events: (_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: a\n\ndata: b\n\ndata: c\n\ndata: '),
  });
  const { server } = command;

  it('runs the checks on the events up to @stop-after, and goes on', async () => {
    const text = '@n = 2\n# @stop-after {{n}} events\n# @stop-after 1m\nGET $BASE/events\n\n?? body contains data: b\n';
    const piped = await command.run(text);
    assert.deepEqual([piped.status, piped.stdout], [0, 'data: a\n\ndata: b\n\n']);
    const { status, stderr } = await command.run(`${text}?? body contains data: c\n###\nGET $BASE/next`, ['--quiet']);
    assert.deepEqual([status, server.urls().at(-1)], [1, '/next']);
    assert.match(stderr, /main.http:7:/);
  });

  it('stops a prerequisite by time', async () => {
    const text =
      '# @name feed\n# @stop-after 300ms\nGET $BASE/events\n###\n# @name use\nPOST $BASE/use\n\n{{feed.response.body.*}}';
    assert.equal((await command.run(text, ['--name', 'use'])).status, 0);
    assert.equal(`${server.seen.at(-1)?.body}`, 'data: a\n\ndata: b\n\ndata: c\n\n');
  });

  it('sends nothing if the value is bad', async () => {
    for (const value of ['5', '0 events', '{{n}}']) {
      const { status, stderr } = await command.run(`@n = soon\n# @stop-after ${value}\nGET $BASE/events`);
      assert.deepEqual([status, server.seen.length], [2, 0]);
      assert.match(stderr, /@stop-after needs a time with its unit.*main.http:2/);
    }
  });

  it('says on stderr that it waits, even when quiet', async () => {
    command.write({ 'a.http': 'GET $BASE/events' });
    const [said] = await once(command.start(['run', 'a.http', '--quiet']).child.stderr, 'data');
    assert.match(`${said}`, /^a.http:1: waiting for a stream to end.*# @stop-after 5s/);
  });

  it('counts the messages of a WebSocket, and fails one that is closed with an error', async () => {
    new WebSocketServer({ server: server.server }).on('connection', (socket, { url }) =>
      url === '/crash' ? socket.close(1011, 'boom') : ['a', 'b', 'c'].forEach((message) => socket.send(message)),
    );
    const counted = await command.run('# @stop-after 2 events\nWEBSOCKET ws://$HOST/');
    assert.deepEqual([counted.status, counted.stdout], [0, 'a\nb\n']);
    const crashed = await command.run('WEBSOCKET ws://$HOST/crash');
    assert.equal(crashed.status, 3);
    assert.match(crashed.stderr, /1011.*boom/);
  });

  it('pipes large bodies with no temporary folder, each from a new line', async () => {
    const body = Buffer.from(randomBytes(2_000_000).toString('hex'));
    server.routes.large = (_, response) =>
      server.seen.length > 1
        ? response.end(body)
        : response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(zlib.gzipSync(body));
    const env = { TMPDIR: 'missing', TEMP: 'missing' };
    const { status, bytes } = await command.run('# @name a\n# @loop for 2\nGET $BASE/large', ['--junit', 'a.xml'], {
      env,
    });
    assert.deepEqual([status, bytes.equals(Buffer.from(`${body}\n${body}`))], [0, true]);
  });

  it('does not retry events that it has piped', async () => {
    server.routes.cut = (_, response) =>
      response.writeHead(200, { 'Content-Type': 'application/x-ndjson' }).write('1\n2', () => response.socket?.end());
    const { status, stdout, stderr } = await command.run('# @retry 2\nGET $BASE/cut');
    assert.deepEqual([status, stdout, server.seen.length], [3, '1\n2', 1]);
    assert.match(stderr, /Not retried/);
  });
});

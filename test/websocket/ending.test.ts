import assert from 'node:assert/strict';
import http from 'node:http';
import { type WebSocket, WebSocketServer } from 'ws';
import { converse } from '../../src/websocket/converse';
import type { ConverseOptions } from '../../src/websocket/options';
import { prepared, until, useRig } from '../transport/rig';

describe('the end of a WebSocket', () => {
  const rig = useRig();
  const send = (data: string) => ({ kind: 'send', data }) as const;
  const sendFive = (socket: WebSocket) => [1, 2, 3, 4, 5].forEach((number) => socket.send(`${number}`));

  async function talk(onConnection: (socket: WebSocket) => unknown, options: Partial<ConverseOptions> = {}) {
    const server = http.createServer();
    new WebSocketServer({ server }).on('connection', onConnection);
    const notes: string[] = [];
    const [request, usual] = prepared(`ws://127.0.0.1:${await rig.listen(server)}`, {
      onNote: (note) => notes.push(note),
    });
    const { response, error, release } = await converse(rig.transport, request, {
      ...usual,
      steps: [],
      keepOpen: false,
      ...options,
    });
    const log = `${await response!.body.read(0, 2 ** 20)}`
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
    release();
    const received = log.filter(({ direction, kind }) => direction === 'received' && kind === 'text');
    return { message: error?.message, notes, received: received.map(({ data }) => data) };
  }

  it('is a failure with the code and reason, if the code tells of an error', async () => {
    for (const keepOpen of [false, true]) {
      const { message } = await talk((socket) => socket.close(1011, 'boom'), { keepOpen });
      assert.equal(message, 'The server closed the WebSocket with the error code 1011 (internal error): "boom".');
    }
    assert.match(`${(await talk((socket) => socket.close(4401))).message}`, /error code 4401\.$/);
  });

  it('is a failure if the error crosses our own close', async () => {
    const lastWord = (socket: WebSocket) => [socket.send('1'), socket.close(1008, 'no')];
    assert.match(`${(await talk(lastWord, { stopAfter: { events: 1 } })).message}`, /1008/);
  });

  it("is no failure if an application's code follows the last message that was wanted", async () => {
    const farewell = (socket: WebSocket) => [socket.send('1'), socket.close(4000, 'done')];
    assert.equal((await talk(farewell, { stopAfter: { events: 1 } })).message, undefined);
  });

  it('is no failure with 1000, 1001 or no code', async () => {
    for (const code of [1000, 1001, undefined])
      assert.equal((await talk((socket) => socket.close(code))).message, undefined);
  });

  it('comes after exactly the messages of @stop-after, also where it would stay open', async () => {
    const { message, received, notes } = await talk(sendFive, { stopAfter: { events: 3 }, keepOpen: true });
    assert.deepEqual(
      [message, received, notes],
      [undefined, ['1', '2', '3'], ['Stopped after 3 messages by @stop-after.']],
    );
  });

  it('waits for them through a silence, unless that is longer than @timeout', async () => {
    const late = (socket: WebSocket) => setTimeout(() => socket.send('late'), 1300);
    assert.deepEqual((await talk(late, { stopAfter: { events: 1 } })).received, ['late']);
    const { message } = await talk(sendFive, { stopAfter: { events: 6 }, idleTimeoutMs: 500 });
    assert.match(`${message}`, /silent for 500 ms after 5 messages/);
  });

  it('does not come before the last step is done', async () => {
    const got: string[] = [];
    const recording = (socket: WebSocket) => sendFive(socket.on('message', (data) => got.push(`${data}`)));
    const { message, received } = await talk(recording, {
      stopAfter: { events: 1 },
      steps: [{ kind: 'wait' }, send('a'), send('b')],
    });
    await until(() => got.length === 2);
    assert.deepEqual([message, received], [undefined, ['1']]);
  });

  it('comes when the time is up, which fails steps that are not done', async () => {
    const { message, received } = await talk(sendFive, { stopAfter: { ms: 300 }, keepOpen: true });
    assert.deepEqual([message, received.length], [undefined, 5]);
    const waiting = await talk(() => undefined, { stopAfter: { ms: 100 }, steps: [{ kind: 'wait' }] });
    assert.match(`${waiting.message}`, /stopped after 100 ms by @stop-after, with steps not done/);
  });

  it('says when the server closed before the count, and fails if it was cut', async () => {
    const early = await talk((socket) => [sendFive(socket), socket.close()], { stopAfter: { events: 9 } });
    assert.match(early.notes.join(), /after 5 messages, before the 9/);
    assert.match(
      `${(await talk((socket) => socket.terminate(), { stopAfter: { events: 9 } })).message}`,
      /cut|closed the connection/,
    );
  });
});

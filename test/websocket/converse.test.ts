import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import http from 'node:http';
import https from 'node:https';
import { WebSocketServer } from 'ws';
import { digestAuthenticator } from '../../src/auth/digest';
import { SOCKET_LOG_TYPE } from '../../src/body/response';
import { Secrets } from '../../src/prepare/secrets';
import { CookieJar } from '../../src/transport/cookie-jar';
import { LARGEST_MESSAGE } from '../../src/websocket/client';
import { converse } from '../../src/websocket/converse';
import { MessageLog } from '../../src/websocket/message-log';
import { sendOptions } from '../auth/send-options';
import { httpProxy } from '../support/proxy';
import { useCertificates } from '../support/tls';
import { until, useRig } from '../transport/rig';

const WAIT = { kind: 'wait' };
const send = (data) => ({ kind: 'send', data });
const echo = (socket) => socket.on('message', (data, binary) => socket.send(data, { binary }));
const hangUp = (socket) => socket.close(1000);

describe('converse', () => {
  const rig = useRig();

  async function serve(onConnection, options = {}, server = http.createServer()) {
    new WebSocketServer({ server, ...options })
      .on('headers', (headers) => headers.push('Set-Cookie: visit=1'))
      .on('connection', onConnection);
    return `ws://127.0.0.1:${await rig.listen(server)}`;
  }

  /** Answers the handshake with these headers, then sends these bytes and hangs up. */
  function serveRaw(headers, bytes = []) {
    return rig.serveRaw((socket, received) => {
      const key = /key: (\S+)/i.exec(received)?.[1];
      if (!key) return;
      const accept = createHash('sha1').update(`${key}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`).digest('base64');
      const all = { Connection: 'Upgrade', Upgrade: 'websocket', 'Sec-WebSocket-Accept': accept, ...headers };
      const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
      socket.end(Buffer.concat([Buffer.from(`HTTP/1.1 101 Go\r\n${lines.join('')}\r\n`), Buffer.from(bytes)]));
    });
  }

  async function talk(url, { headers = {}, ...options } = {}) {
    const notes = [];
    const typed = Object.entries(headers).map(([name, value]) => ({ name, value }));
    const { response, error, release } = await converse(
      rig.transport,
      { method: 'WEBSOCKET', url, headers: typed, version: '1.1' },
      { steps: [], keepOpen: false, ...sendOptions({ onNote: (note) => notes.push(note) }), ...options },
    );
    const text = String((await response?.body.read(0, 2 ** 26)) ?? '');
    release();
    const lines = response?.channel ? text.split('\n').slice(0, -1) : [];
    const log = lines
      .map((line) => JSON.parse(line))
      .map(({ direction, kind, data }) => `${direction} ${kind} ${data}`);
    return { response, error, text, log, notes };
  }

  it('follows the steps, logs both directions and ends by itself', async () => {
    const url = await serve((socket) => echo(socket).send('hello'));
    const steps = [WAIT, send('one\n€'), WAIT, send(Buffer.from([255, 0]))];
    const { response, error, log } = await talk(url, { steps });
    assert.deepEqual(log, [
      'received text hello',
      'sent text one\n€',
      'received text one\n€',
      'sent binary /wA=',
      'received binary /wA=',
      'sent close 1000',
      'received close 1000',
    ]);
    const { status, contentType, body } = response;
    assert.deepEqual([error, status, contentType, body.state], [undefined, 101, SOCKET_LOG_TYPE, 'whole']);
    await until(() => rig.sockets.size === 0);
  });

  it('ends an endless feed, and says so', async () => {
    const url = await serve((socket) => {
      const timer = setInterval(() => socket.send('tick'), 20);
      socket.on('close', () => clearInterval(timer));
    });
    const { error, notes } = await talk(url);
    assert.deepEqual(
      [error, notes],
      [undefined, ['The server was still sending after 5.0 s, so the WebSocket was closed.']],
    );
  });

  it('stays open for messages from the user, and answers pings', async () => {
    let channel;
    const url = await serve((socket) =>
      echo(socket)
        .on('pong', () => socket.send('pong'))
        .ping(),
    );
    const onResponse = async (response) => {
      ({ channel } = response);
      await until(() => response.body.size > 0);
      await channel.send('more');
      channel.close();
    };
    const { error, log } = await talk(url, { keepOpen: true, onResponse });
    assert.deepEqual(
      [error, log.slice(0, 3)],
      [undefined, ['received text pong', 'sent text more', 'sent close 1000']],
    );
    await assert.rejects(channel.send('late'), /The WebSocket is closed/);
  });

  it('keeps the log on a cancel', async () => {
    const controller = new AbortController();
    const url = await serve((socket) => socket.on('message', () => controller.abort()));
    const { response, error, log } = await talk(url, { steps: [send('a')], keepOpen: true, signal: controller.signal });
    assert.deepEqual([error.name, response.body.state, log[0]], ['CancelledError', 'partial', 'sent text a']);
    await until(() => rig.sockets.size === 0);
  });

  it('keeps every message of a burst that outgrows memory, in order', async () => {
    const messages = Array.from({ length: 5000 }, (_, index) => String(index).padEnd(1000));
    const url = await serve((socket) => {
      for (const message of messages) socket.send(message);
      socket.close(1000, 'done');
    });
    const { error, log } = await talk(url, { keepOpen: true });
    assert.ifError(error);
    assert.deepEqual(log, [...messages.map((message) => `received text ${message}`), 'received close 1000 done']);
  });

  it('stops reading while the log is behind', async () => {
    let isPaused = false;
    const log = new MessageLog({ pause: () => (isPaused = true), resume: () => (isPaused = false) }, assert.ifError);
    log.add('received', 'text', 'x'.repeat(2_000_000));
    assert.equal(isPaused, true);
    await log.end('whole');
    assert.equal(isPaused, false);
    log.body.release();
  });

  describe('handshake', () => {
    const certificates = useCertificates();

    it('sends and stores cookies, and offers the typed subprotocols and compression', async () => {
      const cookies = new CookieJar(undefined);
      const tell = (socket, { headers }) => {
        socket.send(`${headers.cookie} ${socket.protocol} ${socket.extensions}`);
        hangUp(socket);
      };
      const url = await serve(tell, { handleProtocols: () => 'v2', perMessageDeflate: { threshold: 0 } });
      const headers = { 'Sec-WebSocket-Protocol': 'v1, v2', 'Sec-WebSocket-Extensions': 'permessage-deflate' };
      await talk(url, { cookies, headers });
      const { log } = await talk(url, { cookies, headers, steps: [WAIT] });
      assert.equal(log[0], 'received text visit=1 v2 permessage-deflate');
    });

    it('answers a Digest challenge', async () => {
      const verifyClient = ({ req }, done) =>
        done(/^Digest username="ann"/.test(req.headers.authorization), 401, 'no', {
          'WWW-Authenticate': 'Digest nonce=n',
        });
      const authenticator = digestAuthenticator({ user: 'ann', password: 'pw' }, new Secrets());
      const { response } = await talk(await serve(hangUp, { verifyClient }), { authenticator });
      assert.deepEqual([response.hops[0].status, response.status], [401, 101]);
    });

    it('verifies certificates, also through a proxy', async () => {
      const { server: identity, authority } = certificates();
      const url = (await serve(hangUp, {}, https.createServer(identity))).replace('ws:', 'wss:');
      const { server, log } = httpProxy();
      const proxy = { forcedUrl: `http://127.0.0.1:${await rig.listen(server)}`, bypass: [], variables: {} };
      assert.match((await talk(url)).error.message, /certificate/);
      const { response, error } = await talk(url, {
        proxy,
        tls: { ...sendOptions().tls, caFiles: [authority.certFile] },
      });
      assert.deepEqual([error, response.status, log], [undefined, 101, [`CONNECT ${new URL(url).host}`]]);
    });

    it('shows a refusal as an ordinary response', async () => {
      const url = await rig.serve((_, response) => response.writeHead(403).end('Members only'));
      const { response, error, text, notes } = await talk(url);
      assert.deepEqual([error, response.status, response.channel, text], [undefined, 403, undefined, 'Members only']);
      assert.match(notes[0], /No WebSocket was opened/);
    });

    it('reads frames that arrive with the head', async () => {
      const { error, log } = await talk(await serveRaw({}, [0x81, 1, 0x61, 0x88, 0]), { steps: [WAIT] });
      assert.deepEqual([error, log], [undefined, ['received text a', 'received close ']]);
    });

    for (const [headers, message] of [
      [{ 'Sec-WebSocket-Accept': 'wrong' }, /does not match the key/],
      [{ Upgrade: 'h2c' }, /another protocol/],
      [{ 'Sec-WebSocket-Protocol': 'chat' }, /chose "chat"/],
      [{ 'Sec-WebSocket-Extensions': 'permessage-deflate' }, /chose "permessage-deflate"/],
    ]) {
      it(`refuses ${JSON.stringify(headers)}`, async () => {
        assert.match((await talk(await serveRaw(headers, [0x88, 0]))).error.message, message);
      });
    }
  });

  describe('failures', () => {
    it('times out a wait that is not answered', async () => {
      const url = await serve((socket) => socket.send('only one'));
      const { error, log } = await talk(url, { steps: [WAIT, WAIT], idleTimeoutMs: 1000 });
      assert.match(error.message, /No message came within 1.0 s for wait-for-server number 2/);
      assert.equal(log[0], 'received text only one');
    });

    it('reports the steps that a close cut off', async () => {
      const { error } = await talk(await serve((socket) => socket.close(1008, 'no')), { steps: [WAIT, send('a')] });
      assert.equal(
        error.message,
        'The server closed the WebSocket (1008 no) during a wait-for-server, with 2 steps not done.',
      );
    });

    for (const [name, bytes, message] of [
      ['a connection that just ends', [0x81, 1, 0x61], /without a close message/],
      ['a connection that ends at once', [], /without a close message|right after the handshake/],
      ['text that is not UTF-8', [0x81, 1, 0xff], /invalid UTF-8/],
      ['a message over the limit', [0x82, 127, 0, 0, 0, 0, 1, 0, 0, 0], /over the limit of 16 MB/],
    ]) {
      it(`reports ${name}`, async () => {
        const { error } = await talk(await serveRaw({}, bytes), { keepOpen: true });
        assert.match(error.message, message);
        assert.equal(error.kind, 'transfer');
      });
    }

    it('refuses to send a message over the limit, before connecting', async () => {
      const { error } = await talk(await serve(echo), { steps: [send(Buffer.alloc(LARGEST_MESSAGE + 1))] });
      assert.deepEqual([error.name, rig.connections], ['MessageTooLargeError', 0]);
    });
  });
});

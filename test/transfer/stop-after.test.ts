import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import http2 from 'node:http2';
import zlib from 'node:zlib';
import { parseStopAfter } from '../../src/syntax/directives';
import { until, useRig } from '../transport/rig';

const EVENTS = { 'Content-Type': 'text/event-stream' };
const TWO = ': hello\n\ndata: 1\n\ndata: 2\n\n';
const MORE = `${TWO}data: 3\n\ndata: ha`;
const SOON = { ms: 300 };

describe('@stop-after', () => {
  const rig = useRig();
  /** Writes the text and never ends. */
  const endless = (headers: object, text: string | Buffer, status = 200) =>
    rig.serve((_, response) => response.writeHead(status, { ...headers }).write(text));

  it('takes a time with a unit, or a count', () => {
    const good = ['5s', '1.5 m', '20ms', '10 events', '1 Event', '3 messages'];
    assert.deepEqual(good.map(parseStopAfter), [
      { ms: 5000 },
      { ms: 90_000 },
      { ms: 20 },
      { events: 10 },
      { events: 1 },
      { events: 3 },
    ]);
    for (const bad of ['', '5', '0s', '0 events', '-1s', '1.5 events', 'events', '5 h', '5s 10 events'])
      assert.equal(parseStopAfter(bad), undefined, bad);
  });

  it('keeps exactly that many events, and hangs up', async () => {
    const { text, error, notes, response } = await rig.send(await endless(EVENTS, MORE), {
      stopAfter: { events: 2 },
      retries: 2,
    });
    assert.deepEqual([error, text, response?.body.state, rig.seen.length], [undefined, TWO, 'whole', 1]);
    assert.deepEqual(notes, ['Stopped after 2 events by @stop-after.']);
    await until(() => rig.sockets.size === 0);
  });

  it('leaves out the event that its time cuts in half', async () => {
    const { text, error, notes } = await rig.send(await endless(EVENTS, MORE), { stopAfter: { ...SOON, events: 9 } });
    assert.deepEqual([error, text], [undefined, `${TWO}data: 3\n\n`]);
    assert.deepEqual(notes, ['Stopped after 300 ms by @stop-after, with 3 events.']);
  });

  it('counts and times a compressed stream', async () => {
    const flushed = zlib.gzipSync(`${TWO}data: ha`, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
    const origin = await endless({ ...EVENTS, 'Content-Encoding': 'gzip' }, flushed);
    for (const stopAfter of [{ events: 2 }, SOON]) {
      const { text, error } = await rig.send(origin, { stopAfter });
      assert.deepEqual([error, text], [undefined, TWO]);
    }
  });

  it('fails on a stream whose compression is damaged', async () => {
    const origin = await endless(
      { ...EVENTS, 'Content-Encoding': 'gzip' },
      Buffer.from('1f8b08000000000000ffffffffff', 'hex'),
    );
    assert.match((await rig.send(origin, { stopAfter: { events: 2 } })).message, /gzip data is damaged/);
  });

  it('stops a stream of HTTP/2 and keeps its connection', async () => {
    const server = http2.createServer((_, response) => response.writeHead(200, EVENTS).write(MORE));
    const origin = `http://127.0.0.1:${await rig.listen(server)}`;
    for (let turn = 0; turn < 2; turn++)
      assert.equal((await rig.send(origin, { version: '2-prior-knowledge', stopAfter: { events: 2 } })).text, TWO);
    assert.equal(rig.connections, 1);
  });

  it('says when the server ended first, and loses nothing', async () => {
    const origin = await rig.serve((_, response) =>
      response.writeHead(200, { 'Content-Type': 'application/x-ndjson' }).end('1\n\n2'),
    );
    const { text, error, notes } = await rig.send(origin, { stopAfter: { events: 5 } });
    assert.deepEqual([error, text], [undefined, '1\n\n2']);
    assert.match(notes.join(), /after 2 events, before the 5/);
  });

  it('still fails on a cut or a cancel, and counts anew in a retry', async () => {
    const origin = await rig.serve((_, response) => {
      if (rig.seen.length > 2) response.writeHead(200, EVENTS).write(MORE);
      else response.writeHead(200, EVENTS).write('data: 0\n\nda', () => response.destroy());
    });
    const cut = await rig.send(origin, { stopAfter: { events: 2 } });
    assert.deepEqual([cut.error?.name, cut.text], ['CutShortError', 'data: 0\n\nda']);
    assert.equal((await rig.send(origin, { stopAfter: { events: 2 }, retries: 1 })).text, TWO);
    const cancel = new AbortController();
    const sending = { stopAfter: { ms: 60_000 }, signal: cancel.signal, onResponse: () => cancel.abort() };
    assert.equal((await rig.send(origin, sending)).error?.kind, 'cancelled');
  });

  it('refuses to count in a body without events, but shows an error page', async () => {
    const stopAfter = { events: 2 };
    const { message } = await rig.send(await endless({ 'Content-Type': 'text/plain' }, 'a\nb\nc\n'), { stopAfter });
    assert.match(message, /counts server-sent events.*this response is text\/plain/);
    const page = await rig.send(await rig.serve((_, response) => response.writeHead(401).end('no')), { stopAfter });
    assert.deepEqual([page.error, page.text], [undefined, 'no']);
  });

  it('ends a followed log by time, but fails on half of an announced length', async () => {
    const log = await rig.send(await endless({}, 'started'), { stopAfter: SOON });
    assert.deepEqual([log.error, log.text], [undefined, 'started']);
    const half = await rig.send(await endless({ ...EVENTS, 'Content-Length': 900 }, TWO), { stopAfter: SOON });
    assert.match(half.message, /stopped after 300 ms by @stop-after, at 27 B of 900 B/);
    assert.equal(half.response?.body.state, 'partial');
  });

  it('saves and hashes the events up to the stop', async () => {
    const origin = await endless(EVENTS, MORE);
    const sending = { stopAfter: { events: 2 }, sha256: createHash('sha256').update(TWO).digest('hex') };
    assert.equal((await rig.send(origin, sending)).error, undefined);
    assert.equal((await rig.save(origin, 'a', sending)).error, undefined);
    assert.equal(fs.readFileSync(rig.path('a'), 'utf8'), TWO);
    assert.equal((await rig.save(origin, 'b', { ...sending, stopAfter: SOON })).error?.name, 'ChecksumError');
  });

  it('never saves half of a download', async () => {
    for (const headers of [{}, { 'Content-Length': 900, ETag: '"1"' }]) {
      const { message } = await rig.save(await endless(headers, 'half'), 'a', { stopAfter: SOON });
      assert.match(message, /Nothing was saved/);
      assert.deepEqual(rig.files(), []);
    }
  });

  it('is done on request too, once the stream is reported as long', async () => {
    const stop = new AbortController();
    const sending = { stopSignal: stop.signal, onLongStream: () => stop.abort() };
    const { text, error, notes } = await rig.send(await endless(EVENTS, `${TWO}data: ha`), sending);
    assert.deepEqual([error, text, notes], [undefined, TWO, ['Stopped on request, with 2 events.']]);
  });
});

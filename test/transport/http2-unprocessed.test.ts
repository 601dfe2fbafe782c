import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import http2 from 'node:http2';
import { buffer } from 'node:stream/consumers';
import { fileBody, useRig } from './rig';

const { NGHTTP2_REFUSED_STREAM, NGHTTP2_ENHANCE_YOUR_CALM, NGHTTP2_INTERNAL_ERROR } = http2.constants;
type Answer = (stream: http2.ServerHttp2Stream) => void;

describe('a POST over HTTP/2', () => {
  const rig = useRig();
  const post = { version: '2-prior-knowledge', method: 'POST', body: 'x' } as const;
  const echo: Answer = (stream) => {
    stream.respond();
    stream.pipe(stream);
  };
  const refuse: Answer = (stream) => stream.close(NGHTTP2_REFUSED_STREAM);

  /** Each stream gets the next answer, and the last one stays. */
  async function serve(...answers: Answer[]) {
    const server = { origin: '', streams: 0 };
    const listener = http2.createServer().on('stream', (stream) => {
      stream.on('error', () => undefined);
      answers[Math.min(server.streams++, answers.length - 1)](stream);
    });
    server.origin = `http://127.0.0.1:${await rig.listen(listener)}`;
    return server;
  }

  for (const [how, turnAway] of Object.entries<Answer>({
    REFUSED_STREAM: refuse,
    'a graceful GOAWAY that names an earlier stream': (stream) => stream.session?.goaway(0, 1),
    'a GOAWAY with an error that names an earlier stream': (stream) =>
      stream.session?.goaway(NGHTTP2_ENHANCE_YOUR_CALM, 1),
  })) {
    it(`is repeated after ${how}`, async () => {
      const server = await serve(echo, turnAway, echo);
      await rig.send(server.origin, post);
      const { text, error, notes, hops } = await rig.send(server.origin, post);
      assert.deepEqual([error, text, server.streams, hops.length], [undefined, 'x', 3, 1]);
      assert.match(notes.join(), /unprocessed/);
    });
  }

  for (const [how, fail] of Object.entries<Answer>({
    'another reset': (stream) => stream.close(NGHTTP2_INTERNAL_ERROR),
    'a dropped connection': () => rig.sockets.forEach((socket) => socket.destroy()),
    'a GOAWAY that names its stream': (stream) => stream.session?.goaway(NGHTTP2_INTERNAL_ERROR, stream.id),
    'a GOAWAY that names its stream and has the code of a refusal': (stream) =>
      stream.session?.goaway(NGHTTP2_REFUSED_STREAM, stream.id),
    'a refusal that follows an interim response': (stream) => {
      stream.additionalHeaders({ ':status': 102 });
      stream.session?.ping(() => stream.session?.ping(() => refuse(stream)));
    },
  })) {
    it(`is not repeated after ${how}`, async () => {
      const server = await serve(echo, fail, echo);
      await rig.send(server.origin, post);
      const { error } = await rig.send(server.origin, post);
      assert.deepEqual([error?.kind, server.streams], ['transfer', 2]);
    });
  }

  it('is repeated with all of its file, also when it was the first on its connection', async () => {
    const content = randomBytes(2_000_000);
    const server = await serve(refuse, refuse, echo);
    const { bytes } = await rig.send(server.origin, { ...post, body: fileBody(rig.write('body', content)) });
    assert.ok(bytes.equals(content));
  });

  it('gives up on a server that always refuses', async () => {
    const server = await serve(refuse);
    assert.match((await rig.send(server.origin, post)).message, /away 5 times without processing/);
    assert.equal(server.streams, 5);
  });

  it('is processed exactly once by a server that keeps leaving', async () => {
    const processed: string[] = [];
    const server = await serve((stream) => {
      if (stream.id! > 5) return;
      if (stream.id === 5) stream.session?.goaway(0, 5);
      void buffer(stream).then((body) => processed.push(`${body}`));
      stream.on('end', () => stream.respond({}, { endStream: true }));
    });
    const bodies = Array.from({ length: 60 }, (_, index) => `${index + 10}`);
    const waiting = [...bodies];
    const sendAll = async () => {
      for (let body; (body = waiting.pop());)
        assert.equal((await rig.send(server.origin, { ...post, body })).message, '');
    };
    await Promise.all(Array.from({ length: 8 }, sendAll));
    assert.deepEqual(processed.sort(), bodies);
  });
});

import assert from 'node:assert/strict';
import { WebSocketServer } from 'ws';
import type { Attempt } from '../../src/run/events';
import { resolveTypedMessage } from '../../src/run/typed-message';
import { parse } from '../../src/syntax/parser';
import { json } from '../support/server';
import { useProject } from '../support/run';

describe('a message typed for an open WebSocket', () => {
  let close: () => Promise<unknown>;
  // Before the server closes, which waits for its sockets.
  afterEach(() => close());
  const project = useProject({ login: (_, response) => json(response, String.raw`{"name":"a \"b\" {{room}}"}`) });

  /** Resolves once the request's own first message has arrived. */
  async function opened(text: string, environment?: string) {
    const sockets = new WebSocketServer({ server: project.server.server });
    const first = new Promise<string>((resolve) =>
      sockets.on('connection', (socket) => socket.on('message', (data) => resolve(String(data)))),
    );
    const controller = new AbortController();
    const options = { signal: controller.signal, environment };
    let attempt: Attempt;
    const running = project.run(text, {
      ...options,
      only: 'chat',
      files: { 'http-client.env.json': '{"dev": {"room": "north"}, "prod": {"room": "south"}}' },
      keepSocketsOpen: true,
      listener: (event) => void (event.attempt.isPrerequisite || (attempt = event.attempt)),
    });
    close = () => {
      controller.abort();
      for (const socket of sockets.clients) socket.terminate();
      return running;
    };
    const resolve = (message: string, present = text) => {
      const document = parse(present.replaceAll('$BASE', project.server.base));
      const target = { file: project.folder.path('main.http'), document };
      const offset = document.requests.at(-1)!.requestLine.start;
      return resolveTypedMessage(message, attempt, () => project.session.scopeAt(target, offset, options));
    };
    return { first: await first, resolve };
  }

  it("becomes what the request's own message does, with no new question or prerequisite", async () => {
    let questions = 0;
    project.host.ask = async () => `answer ${++questions}`;
    const message =
      '{"room": "{{room}}", "id": "{{id}}", "nick": "{{nick}}", "n": {{n}}, "user": "{{login.response.body.$.name}}"}';
    const { first, resolve } = await opened(
      `@id = {{$uuid}}\n# @name login\nGET $BASE/login\n\n###\n# @name chat\n# @prompt nick\n< {% request.variables.set('n', 7) %}\nWEBSOCKET ws://$HOST/chat\n\n${message}`,
      'prod',
    );
    assert.equal(await resolve(message), first);
    assert.deepEqual(
      { ...JSON.parse(first), id: 0 },
      { room: 'south', id: 0, nick: 'answer 1', n: 7, user: 'a "b" {{room}}' },
    );
    assert.notEqual(await resolve('{{$uuid}}'), await resolve('{{$uuid}}'));
    assert.deepEqual(project.server.urls(), ['/login']);
  });

  it('is refused for a value that is missing, until the file defines it', async () => {
    const text = '# @name login\nGET $BASE/login\n\n###\n# @name chat\nWEBSOCKET ws://$HOST/chat\n\nhello';
    const { resolve } = await opened(text);
    await assert.rejects(resolve('{{late}}'), /late is not defined/);
    await assert.rejects(resolve('{{login.response.body.$.name}}'), /login has no response yet/);
    assert.equal(await resolve('{{late}}', `@late = here\n${text}`), 'here');
  });

  it('is otherwise left as it was typed', async () => {
    const { resolve } = await opened('# @name chat\nWEBSOCKET ws://$HOST/chat\n\nhello', 'dev');
    assert.equal(
      await resolve('< ./main.http\n===\n# {{room}} \\{\\{room\\}\\}'),
      '< ./main.http\n===\n# north {{room}}',
    );
    assert.equal(await resolve(' {"a":{"b":1}} // note'), ' {"a":{"b":1}} // note');
  });
});

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { additionOf, followingOf, type LinkContext } from '../../../src/editor/panel/link-request';
import { urlOfLink } from '../../../src/editor/panel/link-url';
import type { RequestResult } from '../../../src/run/events';
import { requestsOfMarkdown } from '../../../src/syntax/markdown';
import { parse } from '../../../src/syntax/parser';
import { useProject, type TestRunOptions } from '../../support/run';
import { useServer } from '../../support/server';
import { applied } from './support';

const SECRET = 'correct-horse-battery';
const files = { '.env': `TOKEN=${SECRET}` };

describe('links in a response', () => {
  const project = useProject();
  const other = useServer();
  const fill = (text: string) => text.replaceAll('$BASE', project.server.base).replaceAll('$HOST', project.server.host);
  const inFile = (text: string, key: string) => {
    const file = parse(text);
    return { file, request: file.requests.find((request) => request.key === key) };
  };
  const contextOf = ({ attempt, request }: RequestResult, text: string): LinkContext => ({
    ...inFile(fill(text), attempt.source.key),
    path: attempt.source.file,
    session: project.session,
    attempt,
    sent: request!,
  });

  async function sent(text: string, options?: TestRunOptions) {
    const [result] = await project.run(text, { files, ...options });
    assert.equal(result.error, undefined);
    return contextOf(result, text);
  }

  async function follow(target: string, context: LinkContext) {
    const results: RequestResult[] = [];
    const run = await followingOf(urlOfLink(target, context.sent.url), context);
    const options = { signal: new AbortController().signal, environment: context.attempt.environment };
    await project.session.run([run], { ...options, report: (result) => void results.push(result) });
    assert.deepEqual(
      results.map(({ error }) => error),
      [undefined],
    );
    return contextOf(results[0], context.file.text);
  }

  const add = async (target: string, context: LinkContext) =>
    applied(context.file.text, await additionOf(urlOfLink(target, context.sent.url), context));

  it('resolves against the URL of the response, and takes only http and https', () => {
    const base = 'https://a.example/x/y?z=1';
    assert.equal(urlOfLink('../b#top', base), 'https://a.example/b');
    assert.equal(urlOfLink("?s=it's", base), "https://a.example/x/y?s=it's");
    assert.equal(urlOfLink('/b', 'wss://a.example/chat'), 'https://a.example/b');
    for (const target of [
      'file:///a',
      'javascript:1',
      'ws://a.example',
      'http://u:p@a.example',
      'http://unix:1/a:/b',
      'http://{{a}}/',
      '/a?k=••••••',
    ])
      assert.throws(() => urlOfLink(target, base), { name: 'LinkError' }, target);
  });

  it('sends one GET of the URL, followed or added, whatever its text', async () => {
    const context = await sent('@word = filled\nPOST $BASE/a\nContent-Type: text/plain\nIf-Match: 1\n\nbody');
    const pieces = [
      '{{word}}',
      '{{$dotenv TOKEN}}',
      '\\{\\{',
      '\r\nX-More: 1',
      '\n###\nGET /b',
      ' HTTP/2',
      '\u2028',
      '?',
      '&',
      '%',
      '#',
      'é',
      '\n\n>> out',
    ];
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 5 }), async (parts) => {
        const target = `/p${parts.join('')}`;
        const path = urlOfLink(target, context.sent.url).slice(project.server.base.length);
        project.server.seen.length = 0;
        await follow(target, context);
        await project.sent(await add(target, context));
        const seen = project.server.seen.map(({ method, url, headers }) => [
          method,
          url,
          headers['x-more'] ?? headers['if-match'],
        ]);
        assert.deepEqual(seen, [
          ['GET', path, undefined],
          ['POST', '/a', '1'],
          ['GET', path, undefined],
        ]);
        assert.doesNotMatch(path, /filled|horse/);
      }),
      { seed: 3, numRuns: 60 },
    );
  });

  it('takes headers and settings to the same origin only, default headers too', async () => {
    project.settings = { 'reqline.defaultHeaders': { 'X-Key': 'by-default' } };
    const context = await sent(
      '# @timeout 9 s\n# @no-log\nGET $BASE/a\nAuthorization: Basic bo:{{$dotenv TOKEN}}\nX-Tenant: 7\nAccept: text/csv',
    );
    const carried = ({ headers }: { headers: Record<string, unknown> }) =>
      ['authorization', 'x-tenant', 'x-key', 'accept'].map((name) => headers[name]);
    const first = carried(project.server.last());
    assert.match((await follow('/b', context)).attempt.source.text, /@timeout 9 s/);
    assert.deepEqual(carried(project.server.last()), first);

    const away = await follow(`${other.base}/c`, context);
    assert.doesNotMatch(away.attempt.source.text, /@timeout/);
    assert.equal(away.attempt.mayLog, false);
    await project.sent(await add(`${other.base}/d`, context));
    // Nor do they come back with a link of the other origin.
    await follow('/e', away);
    assert.deepEqual(other.urls(), ['/c', '/d', '/e']);
    for (const seen of other.seen) assert.deepEqual(carried(seen), [undefined, undefined, undefined, 'text/csv']);
  });

  it('takes cookies to the same origin, and not to another port of the host', async () => {
    project.server.routes.login = (_, response) => response.writeHead(200, { 'Set-Cookie': 'sid=1' }).end();
    const context = await sent('GET $BASE/login');
    for (const target of ['/b', `${other.base}/b`]) await follow(target, context);
    assert.deepEqual([project.server.last().headers.cookie, other.last().headers.cookie], ['sid=1', undefined]);
  });

  it('judges the origin by the request, not by where a redirect led', async () => {
    project.server.routes.moved = (_, response) => response.writeHead(302, { Location: `${other.base}/there` }).end();
    await follow(`${other.base}/next`, await sent('GET $BASE/moved\nAuthorization: Bearer {{$dotenv TOKEN}}'));
    assert.deepEqual([other.last().url, other.last().headers.authorization], ['/next', undefined]);
  });

  it('uses the definitions in force at the request, over several links', async () => {
    const context = await sent(
      '@key = mine\n@auth = Key {{key}}\nGET $BASE/a\nX-Auth: {{auth}}\n\n###\n@key = theirs\nGET $BASE/z',
    );
    await follow('/c', await follow('/b', context));
    assert.deepEqual([project.server.last().url, project.server.last().headers['x-auth']], ['/c', 'Key mine']);
  });

  it('stops if the request has since been pointed at another server', async () => {
    const text = '@base = $BASE\n\nGET {{base}}/a\nAuthorization: Bearer {{$dotenv TOKEN}}';
    const context = { ...(await sent(text)), ...inFile(text.replace('$BASE', other.base), 'GET {{base}}/a') };
    await assert.rejects(follow('/b', context), /another server/);
  });

  it('carries a login in the URL, and the headers of a curl command', async () => {
    for (const text of ['GET http://bo:{{$dotenv TOKEN}}@$HOST/a', `curl -u bo:${SECRET} $BASE/a -d x=1`]) {
      await follow('/b', await sent(text));
      const { method, url, headers } = project.server.last();
      assert.deepEqual([method, url, headers.authorization], ['GET', '/b', `Basic ${btoa(`bo:${SECRET}`)}`]);
    }
  });

  it('adds the request below its captures, with the variable for its host', async () => {
    const text =
      '@base = $BASE/v1\n\n# @name a\nGET {{base}}/a\nX-Key: {{$dotenv TOKEN}}\n\n@ok = {{a.response.body.$.ok}}\n';
    assert.equal(
      await add('b?page=2', await sent(`${text}\n###\nGET $BASE/z`)),
      fill(`${text}\n###\nGET {{base}}/b?page=2\nX-Key: {{$dotenv TOKEN}}\n\n###\nGET $BASE/z`),
    );
  });

  it('adds it inside a Markdown fence', async () => {
    const markdown = fill('Text\n\n```http\nGET $BASE/a\n```\n\nMore\n');
    const context = { ...(await sent('GET $BASE/a')), ...inFile(requestsOfMarkdown(markdown), fill('GET $BASE/a')) };
    const edit = await additionOf(fill('$BASE/b'), context);
    assert.equal(applied(markdown, edit), markdown.replace('/a\n', fill('/a\n\n###\nGET $BASE/b\n')));
  });

  it('writes no secret, typed or repeated by the server', async () => {
    const context = await sent('GET $BASE/a?k={{$dotenv TOKEN}}\nAuthorization: Bearer typed-in-the-file\nX-Tenant: 7');
    const added = (await add('/b', context)).slice(context.file.text.length);
    assert.match(added, /# The Authorization header is left out.*\nGET \S+\/b\nX-Tenant: 7$/);
    for (const target of [`/b?k=${SECRET}`, '/b?k=typed-in-the-file', '/b?access_token=Zq81kfUw02mXp55aLr7c'])
      await assert.rejects(add(target, context), /holds a secret/);
    await assert.rejects(follow(`${other.base}/?k=${SECRET}`, context), /another origin/);
    assert.deepEqual(other.urls(), []);
  });
});

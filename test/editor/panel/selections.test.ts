import assert from 'node:assert/strict';
import fc from 'fast-check';
import { assertionEdit, captureEdit } from '../../../src/editor/panel/request-edits';
import {
  headerSelection,
  jsonSelection,
  provenAssertion,
  provenCapture,
  xmlSelection,
  type Selection,
} from '../../../src/editor/panel/selections';
import { MASK, Secrets } from '../../../src/prepare/secrets';
import type { RequestResult } from '../../../src/run/events';
import { parse } from '../../../src/syntax/parser';
import { useProject } from '../../support/run';
import { applied } from './support';

const REQUEST = 'GET $BASE/source';
const none = new Secrets();
const texts = fc
  .array(
    fc.constantFrom('a', '7', '1.10', ' ', '"', "'", '\\', '{{x}}', '\\{\\{', ' # ', ' == ', ',', 'null', '&', '<'),
    { maxLength: 5 },
  )
  .map((pieces) => pieces.join('').trim());

describe('headers, cookies, JSON and XML in a request file', () => {
  const project = useProject();

  async function answered(headers: string[], body = '') {
    project.server.routes.source = (_, response) => response.writeHead(200, headers).end(body);
    return (await project.run(REQUEST))[0];
  }

  /** Writes both lines, sends the file, and gives the assertion and what the variable held. */
  async function written(selection: Selection, { request, response }: RequestResult) {
    const line = await provenAssertion(selection, response!);
    const asserted = applied(REQUEST, assertionEdit(parse(REQUEST), parse(REQUEST).requests[0], line));
    const document = parse(asserted);
    const edit = captureEdit(document, document.requests[0], await provenCapture(selection, request!, response!));
    const name = /^@(\w+)/.exec(edit.line)![1];
    const [first] = await project.run(
      `${applied(asserted, edit)}\n\n###\nPOST $BASE/use\nContent-Type: text/plain\n\n[{{${name}}}]`,
    );
    assert.deepEqual([first.outcome, first.checks.length], ['passed', 1], line);
    return { line, name, value: project.server.last().body.slice(1, -1) };
  }

  it('passes and resolves for any value', () =>
    fc.assert(
      fc.asyncProperty(texts, async (value) => {
        const [header, cookie] = [
          { name: 'X-Trace-Id', value },
          { name: 'Set-Cookie', value: `a.b=${value}; Path=/` },
        ];
        const xml = `<a><b c="1">${value.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</b></a>`;
        const result = await answered(
          ['Content-Type', 'text/xml', 'Set-Cookie', 'z=1', ...[header, cookie].flatMap(Object.values)],
          xml,
        );
        for (const selection of [
          headerSelection(header, none),
          headerSelection(cookie, none),
          xmlSelection('/a/b', value, none),
        ])
          assert.equal((await written(selection, result)).value, value);
      }),
      { seed: 2, numRuns: 30 },
    ));

  it('fails once the value is another', async () => {
    const cookie = { name: 'Set-Cookie', value: 'lang=en; Path=/' };
    const { line } = await written(headerSelection(cookie, none), await answered(Object.values(cookie)));
    await answered(['Set-Cookie', 'lang=en-GB; Path=/']);
    assert.equal((await project.run(`${REQUEST}\n\n${line}`))[0].outcome, 'failed');
  });

  it('asserts only the presence of what looks secret', async () => {
    for (const [name, value, line, variable] of [
      ['X-Auth-Token', 'abc123xyz', '?? header X-Auth-Token exists', 'authToken'],
      ['X-Next', '/cb?state=1#access_token=abc', '?? header X-Next exists', 'next'],
      ['X-User', 'eyJhbGciOiJub25lIn0.eyJhIjoxfQ.', '?? header X-User exists', 'user'],
      ['Set-Cookie', 'id=abc123xyz; HttpOnly', '?? header Set-Cookie startsWith "id="', 'id'],
      ['Set-Cookie', 'session=abc123xyz', '?? header Set-Cookie startsWith "session="', 'session'],
    ]) {
      const outcome = await written(headerSelection({ name, value }, none), await answered([name, value]));
      assert.deepEqual(outcome, { line, name: variable, value: name === 'Set-Cookie' ? 'abc123xyz' : value });
    }
    const secrets = new Secrets();
    secrets.add('correct-horse');
    assert.throws(() => xmlSelection('/a', 'my correct-horse', secrets).assertion(), /holds a secret/);
    assert.throws(() => jsonSelection(['a'], `"${MASK}"`, none).assertion(), /holds a secret/);
  });

  it('writes a JSON value that its path reaches, and refuses one that a key of the same name hides', async () => {
    const body = '{"a":1.10,"b}} c":"{{x}} # \\u00e9","n":null,"t":true,"big":12345678901234567890,"e":1E+2,"a":2}';
    const result = await answered(['Content-Type', 'application/json'], body);
    for (const [key, json, value] of [
      ['a', '1.10', '1.10'],
      ['b}} c', '"{{x}} # \\u00e9"', '{{x}} # é'],
      ['n', 'null', 'null'],
      ['t', 'true', 'true'],
      ['big', '12345678901234567890', '12345678901234567890'],
      ['e', '1E+2', '1E+2'],
    ])
      assert.equal((await written(jsonSelection([key], json, none), result)).value, value);
    const hidden = jsonSelection(['a'], '2', none);
    await assert.rejects(provenCapture(hidden, result.request!, result.response!), /several values/);
    await assert.rejects(provenAssertion(hidden, result.response!), /No assertion can be written/);
  });

  it('names a variable after an XML element or attribute, with any prefix', async () => {
    const result = await answered(['Content-Type', 'text/xml'], '<a xmlns:x="u"><x:item code="7"><b/></x:item></a>');
    const element = await written(xmlSelection("/a/*[name()='x:item'][1]", undefined, none), result);
    assert.deepEqual([element.name, element.line.endsWith(' exists')], ['item', true]);
    assert.equal((await written(xmlSelection('/a/x:item/@code', '7', none), result)).name, 'code');
  });

  it('refuses a capture that would hold something else', async () => {
    const { request, response } = await answered([
      'Vary',
      'A',
      'Vary',
      'B',
      'Set-Cookie',
      'a=1',
      'Set-Cookie',
      'a=2',
      'Set-Cookie',
      '{{b}}=3',
    ]);
    for (const [name, value] of [
      ['Vary', 'A'],
      ['Set-Cookie', 'a=1'],
      ['Set-Cookie', '{{b}}=3'],
    ])
      await assert.rejects(provenCapture(headerSelection({ name, value }, none), request!, response!), {
        name: 'UnwritableValueError',
      });
  });

  it('chains the cookie of a redirect, and names one that was not set', async () => {
    project.server.routes.login = (_, response) =>
      response.writeHead(302, { Location: '/home', 'Set-Cookie': 'sid=9' }).end();
    const using = (name: string) =>
      `# @name login\nGET $BASE/login\n\n###\nGET $BASE/{{login.response.cookies.${name}}}`;
    assert.equal((await project.sent(using('sid'))).url, '/9');
    assert.match((await project.run(using('SID')))[1].error!.message, /sets no cookie "SID"/);
  });
});

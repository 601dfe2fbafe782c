import assert from 'node:assert/strict';
import fs from 'node:fs';
import { DOMParser, onWarningStopParsing } from '@xmldom/xmldom';
import fc from 'fast-check';
import { json } from '../support/server';
import { onPosix, useCommand } from './support';

const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|\]\]>|&(?!(?:amp|lt|gt|quot);)/u;

describe('reports', () => {
  const command = useCommand({ reset: (_, response) => response.destroy() });
  const { server, folder } = command;
  const MIXED = `### Good <one>\nGET $BASE/a\n\n?? status == 200\n### Bad\nGET $BASE/b\n\n?? status == 201\n###\nPOST $BASE/reset\n###\n# @disabled\nGET $BASE/c`;

  function junit(name = 'report.xml') {
    const xml = new TextDecoder('utf-8', { fatal: true }).decode(folder.read(name));
    assert.doesNotMatch(xml, NOT_XML);
    // The parser warns of U+FFFD, which is valid XML.
    const parser = new DOMParser({ onError: onWarningStopParsing });
    const root = parser.parseFromString(xml.replaceAll('\ufffd', '?'), 'text/xml').documentElement!;
    const counts = ['tests', 'failures', 'errors', 'skipped'].map((key) => Number(root.getAttribute(key)));
    return { xml, counts, cases: [...root.getElementsByTagName('testcase')] };
  }

  it('writes version 1 of the JSON format', async () => {
    server.routes.a = (_, response) => json(response, '{"id":9007199254740993123}');
    const { version, results, summary } = JSON.parse((await command.run(MIXED, ['--json'])).stdout);
    const [good, bad, reset, disabled] = results;
    const members = (object: object) => Object.keys(object).join(' ');
    assert.equal(version, 1);
    assert.equal(
      members(good),
      'file line name iteration prerequisite outcome startedAt durationMs request response error skipReason checks logs notes',
    );
    assert.equal(members(good.request), 'method url headers size body');
    assert.equal(
      members(good.response),
      'status statusText httpVersion url headers trailers size body bodyEncoding bodyTruncated saved hops',
    );
    assert.equal(members(bad.checks[0]), 'name passed file line message expected actual');
    assert.equal(members(reset.error), 'kind message file line advice');
    assert.deepEqual([good.file, good.line, good.name], ['main.http', 2, 'Good <one>']);
    assert.equal(good.response.body, '{"id":9007199254740993123}');
    assert.deepEqual([bad.outcome, bad.checks[0].line, bad.checks[0].actual], ['failed', 8, '200']);
    assert.deepEqual([reset.error.kind, disabled.outcome], ['transfer', 'skipped']);
    assert.deepEqual(
      { ...summary, durationMs: 0 },
      { total: 4, passed: 1, failed: 1, errored: 1, skipped: 1, cancelled: 0, durationMs: 0, interrupted: false },
    );
  });

  it('gives bytes that are not text as base64, and cuts a huge body', async () => {
    server.routes.bytes = (_, response) => response.end(Buffer.from('caf\xe9', 'latin1'));
    server.routes.huge = (_, response) => response.end('€'.repeat(5_000_000));
    const { stdout } = await command.run('GET $BASE/bytes\n###\nGET $BASE/huge', ['--json']);
    const [bytes, huge] = JSON.parse(stdout).results.map(({ response }: { response: object }) => response);
    assert.deepEqual([bytes.bodyEncoding, bytes.body], ['base64', 'Y2Fm6Q==']);
    assert.deepEqual([huge.size, huge.bodyTruncated, huge.body], [15_000_000, true, '€'.repeat(333_333)]);
  });

  it('writes a JUnit case for each request, creating the folder', async () => {
    await command.run(MIXED, ['--junit', 'out/report.xml']);
    const { counts, cases } = junit('out/report.xml');
    assert.deepEqual(counts, [4, 1, 1, 1]);
    assert.deepEqual(
      ['name', 'file', 'line'].map((key) => cases[0].getAttribute(key)),
      ['Good <one>', 'main.http', '2'],
    );
    assert.match(cases[1].textContent!, /main\.http:8: .*actual: +200.*"ok": true/s);
    assert.deepEqual(fs.readdirSync(folder.path('out')), ['report.xml']);
  });

  it('keeps the body of a # @no-log request out of the JUnit report', async () => {
    await command.run('# @no-log\nGET $BASE/\n\n?? status == 201', ['--junit', 'report.xml']);
    assert.doesNotMatch(junit().xml, /ok/);
  });

  it('keeps both reports valid for any body', async () => {
    const awkward = fc.constantFrom(
      ']]>',
      '<a b="',
      '&',
      '&#0;',
      '\0',
      '\x1b',
      '\ufffe',
      '\uffff',
      '\r',
      '\\ud800',
      '😀'.repeat(1001),
    );
    const text = fc.array(fc.oneof(awkward, fc.string({ unit: 'binary' }))).map((pieces) => pieces.join(''));
    const body = fc.oneof(
      text,
      text.map((inner) => `{"a":"${inner}\\udc00"}`),
      fc.uint8Array(),
    );
    const bodies = fc.sample(body, { seed: 6, numRuns: 150 });
    const types = ['text/plain', 'application/json', 'text/xml; charset=utf-16le', 'text/event-stream'];
    server.routes.any = (_, response) => {
      const index = server.seen.length - 1;
      response.writeHead(200, { 'Content-Type': types[index % types.length] }).end(bodies[index]);
    };
    const request = '# @loop for 150\nGET $BASE/any\n\n?? status == 0\n?? body == x\n?? body $.a == x';
    const { stdout } = await command.run(request, ['--json', '--junit', 'report.xml']);
    assert.equal(JSON.parse(stdout).results.length, 150);
    assert.equal(junit().cases.length, 150);
  });

  it('keeps the JUnit report bounded when thousands fail with large bodies', async () => {
    server.routes.big = (_, response) => response.writeHead(500).end('<'.repeat(20_000));
    await command.run('# @loop for 2000\nGET $BASE/big', ['-q', '--fail', '--junit', 'report.xml']);
    const { xml, counts } = junit();
    assert.deepEqual(counts, [2000, 2000, 0, 0]);
    assert.ok(xml.length < 5_000_000);
  });

  it('exits with 3 if the report cannot be written', async () => {
    command.write({ taken: '' });
    const { status, stderr } = await command.run('GET $BASE/', ['--junit', 'taken/report.xml']);
    assert.equal(status, 3);
    assert.match(stderr, /Could not save/);
  });

  for (const [signal, expected] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const) {
    onPosix(`stops at ${signal}, leaves no half file, and still writes both reports`, async () => {
      const arrived = new Promise((resolve) => (server.routes.slow = (_, response) => response.write('half', resolve)));
      command.write({ 'a.http': 'GET $BASE/a\n###\nGET $BASE/slow\n\n>> saved.txt\n###\nGET $BASE/never' });
      const running = command.start(['run', 'a.http', '--json', '--junit', 'report.xml']);
      await arrived;
      running.child.kill(signal);
      const { status, stdout } = await running.ended;
      const { passed, cancelled, interrupted } = JSON.parse(stdout).summary;
      assert.deepEqual([status, passed, cancelled, interrupted], [expected, 1, 1, true]);
      assert.deepEqual(junit().counts, [2, 0, 1, 0]);
      assert.deepEqual(fs.readdirSync(folder.root).sort(), ['a.http', 'report.xml']);
    });
  }
});

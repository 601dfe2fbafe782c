import assert from 'node:assert/strict';
import fs from 'node:fs';
import { Spool } from '../../../src/body/spool';
import { ViewWorker } from '../../../src/view/view-worker';
import { BodyPresenter } from '../../../src/editor/panel/body-presenter';
import type { BodyChoice } from '../../../src/panel/body-state';
import { eventually } from '../support/eventually';
import { responseOf } from './support';

describe('BodyPresenter', () => {
  const worker = new ViewWorker();
  const presenters: BodyPresenter[] = [];
  let lastId = 0;
  afterEach(() => presenters.splice(0).forEach((presenter) => presenter.dispose()));
  after(() => worker.stop());

  function present(body: string | Buffer | Spool, contentType?: string, choice: BodyChoice = {}) {
    const response = responseOf(body, contentType);
    const usual = { readableEscapes: false, worker, nextViewId: () => ++lastId, onState: () => undefined };
    const presenter = new BodyPresenter({ ...usual, response, choice });
    presenters.push(presenter);
    response.body.release();
    return presenter;
  }

  const showsRows = (presenter: BodyPresenter, expected: string[]) =>
    eventually(async () => {
      const rows = await presenter.rows(presenter.state!.view, 0);
      assert.deepEqual(
        rows.map(({ text }) => text),
        expected,
      );
      return rows;
    });
  const showsMessage = (presenter: BodyPresenter, text: string) =>
    eventually(() => assert.deepEqual(presenter.state?.content, { type: 'message', text }));

  it('shows the first rows while the rest arrives, and lets go of the file when it is disposed of', async () => {
    const body = new Spool();
    const presenter = present(body, 'application/json');
    await body.write(Buffer.from('{"a":"be'));
    await showsRows(presenter, ['{', '"a": "be']);
    await body.write(Buffer.from('gun"}'));
    await body.end();
    await showsRows(presenter, ['{', '"a": "begun"', '}']);
    const file = await body.toFile();
    presenter.dispose();
    assert.equal(fs.existsSync(file), false);
  });

  it('shows JSON that proves invalid as it came, and says where', async () => {
    const presenter = present('{"a":1,}', 'application/json');
    await showsRows(presenter, ['{"a":1,}']);
    assert.match(JSON.stringify(presenter.state), /Not valid JSON at byte 8, so it is shown as it came/);
  });

  it('tells the kind from the bytes where the type is missing or wrong', async () => {
    const cases = [
      ['[{"a":1}]', 'text/html', 'json'],
      ['[INFO] started', 'text/plain', 'text'],
      ['<?xml version="1.0"?><a/>', undefined, 'xml'],
      ['GIF89a', 'application/octet-stream', 'image'],
      ['a\0b', 'application/json', 'binary'],
      ['%PDF-1.7', 'text/html', 'pdf'],
      ['RIFF....WAVE', undefined, 'audio'],
      ['\0\0\0 ftypisom', 'audio/mp4', 'audio'],
      ['{"error":1}', 'audio/mpeg', 'json'],
      ['export const answer = 42;', 'video/mp2t', 'text'],
      ['a: 1', 'application/vnd.oai.openapi', 'yaml'],
      ['{"results":[]}', 'text/javascript', 'json'],
      ['["a"].forEach(load)', 'text/javascript', 'javascript'],
      ['[1],b\n2,3', 'text/csv', 'csv'],
    ] as const;
    for (const [body, contentType, kind] of cases) {
      const presenter = present(body, contentType);
      await eventually(() => assert.equal(presenter.state?.kind, kind));
    }
    await showsMessage(present('', 'application/json'), 'The response has no body.');
  });

  it('reads the declared charset, or the one that is chosen', async () => {
    const bytes = Buffer.from([0xc4, 0xe0]);
    await showsRows(present(bytes, 'text/plain; charset=latin1'), ['Äà']);
    await showsRows(present(bytes, 'text/plain; charset=latin1', { encoding: 'windows-1251' }), ['Да']);
  });

  it('gives each row of an event stream the time when it arrived', async () => {
    const body = new Spool();
    const presenter = present(body, 'text/event-stream');
    await showsMessage(presenter, 'Waiting for data…');
    await body.write(Buffer.from('data: 1\n\n'));
    await showsRows(presenter, ['data: 1', '']);
    await body.write(Buffer.from('data: 2\n'));
    const rows = await showsRows(presenter, ['data: 1', '', 'data: 2']);
    assert.deepEqual([rows[0].time, rows[2].time], [body.arrivalTime(0), body.arrivalTime(9)]);
  });

  it('filters with exact numbers, and still gives the path in the whole body', async () => {
    const json = '{"items":[{"id":1.10},{"id":{"n":9007199254740993123}}]}';
    const presenter = present(json, 'application/json', { filter: '$.items[*].id' });
    await showsRows(presenter, ['[', '1.10,', '{', '"n": 9007199254740993123', '}', ']']);
    await eventually(() => assert.equal(presenter.state?.filter?.count, 2));
    assert.deepEqual((await presenter.describe(presenter.state!.view, 3)).path, ['items', 1, 'id', 'n']);
    await showsRows(present(json, 'application/json', { filter: '$.items[0].id' }), ['1.10']);
    await showsMessage(present(json, 'application/json', { filter: '$.none' }), 'Nothing matches the filter.');
  });

  it('filters XML by XPath, shows its own bytes, and still gives the path in the whole body', async () => {
    const xml = '<r xmlns:x="u"><x:b id=\'1\'><c>é &amp; 1</c></x:b><b id="2"><c>two</c></b></r>';
    const elements = present(xml, 'text/xml', { filter: '/r/*' });
    await showsRows(elements, ["<x:b id='1'>", '<c>é &amp; 1</c>', '</x:b>', '<b id="2">', '<c>two</c>', '</b>']);
    await eventually(() => assert.equal(elements.state?.filter?.count, 2));
    const { view } = elements.state!;
    assert.deepEqual(await elements.describe(view, 4), { xpath: '/r/b/c', literal: '"two"' });
    assert.deepEqual(await elements.describe(view, 3, 4), { xpath: '/r/b/@id', literal: '"2"' });
    assert.equal(await elements.valueText(view, 1), 'é & 1');

    const others = present(xml, 'text/xml', { filter: '//@id | //c/text()' });
    await showsRows(others, ["id='1'", 'é &amp; 1', 'id="2"', 'two']);
    await eventually(async () => assert.equal((await others.describe(others.state!.view, 2)).xpath, '/r/b/@id'));
    assert.equal((await others.describe(others.state!.view, 3, 2)).xpath, '/r/b/c');

    const count = present(xml, 'text/xml', { filter: 'count(//c)' });
    await showsRows(count, ['2']);
    assert.equal(await count.valueText(count.state!.view, 0), '2');
    await showsMessage(present(xml, 'text/xml', { filter: '//none' }), 'Nothing matches the filter.');
  });

  it('says why an XPath cannot be applied', async () => {
    const cases = [
      ['<a/>', '//a[', /not a valid XPath/],
      ['<a><b></a>', '//a', /not valid XML/],
      [`<a>${' '.repeat(10_000_000)}</a>`, '//a', /the limit for XPath is 10/],
    ] as const;
    for (const [xml, filter, reason] of cases) {
      const presenter = present(xml, 'text/xml', { filter });
      await eventually(() => assert.match(presenter.state?.filter?.error ?? '', reason));
    }
  });

  it('shows the whole body beside the reason when a filter is wrong', async () => {
    const presenter = present('[1]', 'application/json', { filter: '$[' });
    await eventually(() => assert.match(presenter.state?.filter?.error ?? '', /JSONPath/));
    await showsRows(presenter, ['[', '1', ']']);
  });

  it('says so when the file of a saved body is gone', async () => {
    const presenter = present(Spool.ofFile('/no/such/reqline-file', 10), 'application/json');
    await eventually(() => assert.match(JSON.stringify(presenter.state?.content), /The body cannot be shown/));
  });
});

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { RequestIds } from '../../../src/editor/results/request-ids';
import { parse } from '../../../src/syntax/parser';

const file = (...blocks: string[]) =>
  blocks.map((block) => (block.startsWith('###') ? block : `###\n${block}`)).join('\n\n');
const post = (body: string) => `POST /items\nContent-Type: application/json\n\n${body}`;

describe('RequestIds', () => {
  let ids: RequestIds;
  /** The ids of a version, all of whose requests are then sent. */
  const see = (text: string, name = __filename) => {
    const found = ((document) => document.requests.map((request) => ids.idOf(name, document, request)))(parse(text));
    for (const id of found) ids.noteSent(id, name);
    return found;
  };
  beforeEach(() => (ids = new RequestIds()));

  it('keeps an id through naming, letter by letter, renaming and retitling', () => {
    const first = see(file('GET /a', post('1')));
    for (const above of ['#', '# @na', '# @name ', '# @name l', '# @name login', '// @name=other', '### A title'])
      assert.deepEqual(see(file('GET /a', `${above}\n${post('1')}`)), first, above);
  });

  it('keeps an id through an edit below the request line, and through any edit under a name', () => {
    const first = see(file(post('1'), '### Titled\nGET /a'));
    assert.deepEqual(see(file(post('2'), '### Titled\nGET /b')), first);
  });

  it('gives a request without a name a new id with a new URL, and the old one back on undo', () => {
    const [first] = see('GET /a');
    assert.notEqual(see('GET /ab')[0], first);
    assert.equal(see('GET /a')[0], first);
  });

  it('gives another request that is pasted over one nothing of it', () => {
    const [admin] = see(`# @name admin\n${post('"admin"')}`);
    assert.notEqual(see(`# @name guest\n${post('"guest"')}`)[0], admin);
  });

  it('follows the text when two requests swap their names', () => {
    const first = see(file(`# @name a\n${post('1')}`, `# @name b\n${post('2')}`));
    assert.deepEqual(see(file(`# @name b\n${post('1')}`, `# @name a\n${post('2')}`)), first);
  });

  it('does not pass an id to the next request of the same URL, nor to a copy', () => {
    const [, second] = see(file(post('1'), post('2')));
    assert.deepEqual(see(file(post('2'))), [second]);
    const [original, copy] = see(file(post('2'), post('2')));
    assert.equal(original, second);
    assert.notEqual(copy, second);
  });

  it('follows a cut and paste into another file, but not into a look-alike that was there before', () => {
    const [moved, stays] = see(file('### Health\nGET {{base}}/health', 'GET /a'), '/one.http');
    const [alike] = see(file('### Health\nGET {{base}}/health'), '/two.http');
    see('GET /b', '/three.http');
    assert.deepEqual(see(file('GET /a'), '/one.http'), [stays]);
    assert.equal(see(file('### Health\nGET {{base}}/health', 'GET /c'), '/two.http')[0], alike);
    assert.equal(see(file('GET /b', '### Health\r\nGET {{base}}/health'), '/three.http')[1], moved);
    assert.equal(ids.fileOf(moved), '/three.http');
  });

  it('follows a file that is renamed or first saved, but not one that is copied', () => {
    const untitled = see(file('GET /a', 'GET /b'), 'untitled:Untitled-1');
    assert.deepEqual(see(file('GET /a', 'GET /b')), untitled);
    assert.ok(see(file('GET /a', 'GET /b'), '/copy.http').every((id) => !untitled.includes(id)));
  });

  it('never leaves one id with two documents of the same text', () => {
    const draft = parse('GET /a');
    const idInDraft = () => ids.idOf('untitled:Untitled-1', draft, draft.requests[0]);
    const first = idInDraft();
    assert.notDeepEqual(see('GET /a', 'untitled:Untitled-2'), [first]);
    assert.equal(idInDraft(), first);
    const [saved] = see('GET /a');
    assert.notEqual(idInDraft(), saved);
    assert.equal(ids.fileOf(saved), __filename);
  });

  it('answers for an older version, as a run needs, without losing track of the newer', () => {
    const older = parse('# @name a\nGET /a');
    const id = ids.idOf(__filename, older, older.requests[0]);
    const newer = see(file('GET /new', '# @name b\nGET /a'));
    assert.equal(ids.idOf(__filename, older, older.requests[0]), id);
    assert.deepEqual(see(file('GET /new', '# @name c\nGET /a')), newer);
  });

  it('keeps each id with its request through any series of shuffles, cuts, pastes and names', () => {
    const label = fc.constantFrom('', '### a\n', '### b\n', '# @name a\n', '# @name c\n');
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4]);
    const version = fc.record({ order, labels: fc.array(label, { minLength: 5, maxLength: 5 }) });
    fc.assert(
      fc.property(fc.array(version, { maxLength: 6 }), (versions) => {
        ids = new RequestIds();
        const first = see(file(...[0, 1, 2, 3, 4].map((body) => post(String(body)))));
        for (const { order, labels } of versions) {
          const expected = order.map((body) => first[body]);
          assert.deepEqual(see(file(...order.map((body) => labels[body] + post(String(body))))), expected);
        }
      }),
      { seed: 13, numRuns: 300 },
    );
  });
});

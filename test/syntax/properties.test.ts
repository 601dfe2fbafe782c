import assert from 'node:assert/strict';
import fc from 'fast-check';
import { withoutJsonComments } from '../../src/syntax/json-comments';
import { requestsOfMarkdown } from '../../src/syntax/markdown';
import { parse, reparse } from '../../src/syntax/parser';
import { detachedToken, placeholdersIn } from '../../src/syntax/placeholders';
import { allTemplates } from '../../src/syntax/request-templates';

// prettier-ignore
const FRAGMENTS = [
  '\n', '\n', '\n', '\n\n', '\r\n', '\r', ' ', '\t', '\u00a0', '\ufeff', '###', '#', '//', '/*', '*/', '@', '@a', '=', ':', 'GET ',
  'POST http://a', 'WEBSOCKET ', 'GRAPHQL /', 'HTTP/1.1', ' 200', 'A: b', 'Content-Type: application/json', 'Content-Type: text/a',
  '{', '}', '{{', '}}', '{{a}}', '[', ']', '"', "'", '\\', '^', '^"', '`', '$', "$'", '<', '< ', '<@ ', '> ', '{%', '%}', '>>', '>>!', '<>', '??', '?', '&',
  '# @name ', '# @loop ', '# @import ', 'import a.http', 'run #', '(@', ')', 'curl ', 'curl.exe ', '-H ', '-d ', '-F ', '-u', '--', '===', '...a', '😀', '\ud800',
];
const requestFile = fc
  .array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...FRAGMENTS) }, { weight: 1, arbitrary: fc.string() }), {
    maxLength: 60,
    size: 'max',
  })
  .map((parts) => parts.join(''));
const SETTINGS = { seed: 20261220, numRuns: 5000 };

function* spansIn(value: unknown): Generator<{ start: number; end: number; text?: string }> {
  if (typeof value !== 'object' || value === null) return;
  if ('start' in value && 'end' in value) yield value as { start: number; end: number };
  for (const member of Object.values(value)) yield* spansIn(member);
}

describe('parser properties', () => {
  it('never throws, and keeps every range inside the text', () => {
    fc.assert(
      fc.property(fc.oneof(requestFile, fc.string({ unit: 'binary' })), (text) => {
        const document = parse(text);
        const placeholders = document.requests.flatMap(allTemplates).flatMap(placeholdersIn);
        for (const { start, end } of spansIn([document, placeholders]))
          assert.ok(0 <= start && start <= end && end <= text.length, `${start}..${end}`);
      }),
      SETTINGS,
    );
  });

  it('gives tokens the text at their range, and keeps requests apart', () => {
    fc.assert(
      fc.property(requestFile, (text) => {
        const { requests, variables } = parse(text);
        for (const span of spansIn([requests.filter(({ curl }) => !curl), variables])) {
          if (span.text !== undefined) assert.equal(span.text, text.slice(span.start, span.end));
        }
        requests.slice(1).forEach((request, index) => assert.ok(requests[index].end <= request.start));
      }),
      SETTINGS,
    );
  });

  it('lets no text spoil the block after it', () => {
    fc.assert(
      fc.property(requestFile, (text) => {
        const last = parse(`${text}\n\n###\nPUT http://a/z\nB: c\n\nbody`).requests.at(-1);
        assert.deepEqual(
          [last?.method, last?.url[0].text, last?.headers.length, last?.body?.lines.length, last?.problems],
          ['PUT', 'http://a/z', 1, 1, []],
        );
      }),
      SETTINGS,
    );
  });

  it('gives the same tree after an edit whether it parses afresh or keeps the other blocks', () => {
    const blocks = fc
      .array(
        fc.tuple(
          fc.constantFrom(
            '\n###\nGET /a\n',
            '\r### T\rGET /a',
            '\n###',
            '\n###\ncurl a -F b=@c -d e -u f -k\n',
            '\n###\nrun #a (@b=c)\n@d = 1\n< {% e %}\nPUT /f\n{{g}}\n\n< h\n>> i\n',
          ),
          requestFile,
        ),
        { maxLength: 5 },
      )
      .map((parts) => parts.flat().join(''));
    fc.assert(
      fc.property(blocks, fc.nat(), fc.nat(8), fc.constantFrom('', ...FRAGMENTS), (text, place, removed, inserted) => {
        const at = place % (text.length + 1);
        const edited = text.slice(0, at) + inserted + text.slice(at + removed);
        const document = reparse(edited, parse(text));
        assert.deepEqual(document, parse(edited));
        assert.ok(
          document.requests.flatMap(({ problems }) => problems).every((one) => document.problems.includes(one)),
        );
      }),
      { ...SETTINGS, numRuns: 2000 },
    );
    const moved = parse('GET /a\n\n\n\n###\nGET /b');
    assert.equal(reparse(`\n${moved.text}`, moved).requests[1].identity, moved.requests[1].identity);
    const before = parse('GET /a\n###\nGET /b');
    assert.equal(reparse('GET /a\n###\nGET /c', before).requests[0], before.requests[0]);
  });

  it('keeps the length of Markdown', () => {
    fc.assert(
      fc.property(requestFile, requestFile, (a, b) => {
        const markdown = `${a}\n\`\`\`http\n${b}`;
        assert.equal(requestsOfMarkdown(markdown).length, markdown.length);
      }),
      { ...SETTINGS, numRuns: 500 },
    );
  });

  it('leaves JSON without comments as it is', () => {
    const value = fc.oneof(
      fc.jsonValue(),
      fc.array(fc.constantFrom('//', '/*', '*/', '"', '\\', '\u00a0')).map((parts) => [parts.join('')]),
    );
    fc.assert(
      fc.property(value, (json) => {
        const lines = JSON.stringify(json, null, 1).split('\n').map(detachedToken);
        assert.deepEqual(withoutJsonComments(lines), lines);
      }),
      { ...SETTINGS, numRuns: 500 },
    );
  });

  // Work that grew with the square of these would take hours.
  it('gets through long lines and long runs of lines of every kind', function () {
    this.timeout(120_000);
    const starts = [
      '',
      'GET ',
      'GET /a\n',
      'POST /a\n\n',
      'GET /a\n\n> {%',
      '# @name ',
      '@a = ',
      'curl ',
      'curl ^"',
      'run #a (',
      '###',
    ];
    const units = [' ', 'a', 'a.', '{{', '"', '\\', '#', '/*\n', '# a\n', '\n', ' a\n', 'GET /a\n', '%}', 'a ', ', '];
    for (const start of starts) {
      for (const unit of units) {
        const text = `${start}${unit.repeat(200_000 / unit.length)}x\n\n###\nGET /end`;
        assert.equal(
          parse(text)
            .requests.flatMap(allTemplates)
            .filter((token) => placeholdersIn(token).length === 0)
            .at(-1)?.text,
          '/end',
        );
      }
    }
  });
});

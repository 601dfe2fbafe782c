import assert from 'node:assert/strict';
import fc from 'fast-check';
import { messageOf } from '../../src/errors';
import { format } from '../../src/language/format';
import { parse } from '../../src/syntax/parser';
import { useProject } from '../support/run';
import { mixedLines } from '../syntax/mixed-lines';
import { documents } from './documents';

function formatted(text: string) {
  let result = text;
  for (const { start, end, text: wanted } of format(parse(text), '    ').toReversed())
    result = result.slice(0, start) + wanted + result.slice(end);
  return result;
}

/** The tree without its places, and without the hints on layout that formatting settles. */
function meaningOf(text: string) {
  const { requests, variables, imports, runs, problems } = parse(text);
  const order = [...requests.map(({ requestLine }) => requestLine), ...variables, ...runs];
  const sequence = order.toSorted((a, b) => a.start - b.start).map((node) => order.indexOf(node));
  const faults = problems.filter(({ severity }) => severity !== 'hint').map(({ message }) => message);
  const placeless = (key: string, value: unknown) => (['start', 'end', 'problems'].includes(key) ? undefined : value);
  return JSON.parse(JSON.stringify({ requests, variables, imports, runs, faults, sequence }, placeless));
}

describe('format', () => {
  const project = useProject();

  it('lays out heads, definitions, directives and blank lines', () => {
    const messy =
      '\n\n@base=http://h  \n###Create\n#@name   make\n  post   {{base}}/a   HTTP/1.1\n?x=1\n  &y=2\n  Accept :*/*\n' +
      '{"a":1}\n\n\n\n??   status == 201\n###\n\n\nGET {{base}}';
    const tidy =
      '@base = http://h\n\n### Create\n# @name make\nPOST {{base}}/a HTTP/1.1\n    ?x=1\n    &y=2\nAccept: */*\n\n' +
      '{"a":1}\n\n?? status == 201\n\n###\n\nGET {{base}}\n';
    assert.equal(formatted(messy), tidy);
    assert.equal(formatted(messy.replaceAll('\n', '\r\n')), tidy.replaceAll('\n', '\r\n'));
  });

  it('keeps every byte of bodies, scripts, curl commands and pasted responses', () => {
    const text = [
      'POST http://h/\nContent-Type: text/plain\n\n  a  \n\n\n@b=1\n  c \n\n> {%\n  let a = `  \n\n\n`  \n%}\n',
      "curl  http://h/ \\\n   -d 'a  \n\n\n b'\n",
      'HTTP/1.1 200 OK\nA:b  \n\n\n{ }\n',
    ].join('\n###\n');
    assert.equal(formatted(text), text);
  });

  it('keeps every byte of a value over several lines, and of a body that holds `###`', () => {
    for (const text of [
      '@a = {  \n  "b": 1  \n\n\n}\n',
      'POST http://h/\nContent-Type: multipart/mixed; boundary=B\n\n--B\n\na\n###b  \n--B--\n',
      'PUT http://h/\nContent-Type: text/markdown\n\na\n###b\n\n\nc  \n### d\ne\n',
    ])
      assert.equal(formatted(text), text);
  });

  it('does not turn a comment into the body of a text request', () => {
    const text = 'PUT http://h/\nContent-Type: text/plain\n\n\n# a comment\n';
    assert.equal(formatted(text), text);
  });

  it('never changes the tree, and has nothing to do the second time', () => {
    const mixed = fc.array(mixedLines, { maxLength: 16, size: 'max' }).map((lines) => lines.join('\n'));
    const property = fc.property(fc.oneof(documents, mixed), (text) => {
      const once = formatted(text);
      assert.deepEqual(meaningOf(once), meaningOf(text));
      assert.equal(formatted(once), once);
    });
    fc.assert(property, { seed: 7, numRuns: 6000 });
  });

  it('never changes what the engine resolves', async () => {
    project.write({ 'data.txt': 'data {{a}}', 'other.http': '@a = imported\n@method = get\n@lines = C: 3' });
    let resolved = 0;
    const resolveAll = async (text: string) => {
      const document = parse(`import ./other.http\n###\n${text}`);
      const outcomes = [];
      for (const request of document.requests) {
        const target = { file: project.folder.path('main.http'), document, select: (one: unknown) => one === request };
        const preview = project.session.preview(target, { signal: new AbortController().signal });
        outcomes.push(
          await preview.then(({ request, steps, connection }) => ({ request, steps, connection }), messageOf),
        );
      }
      resolved += outcomes.filter((outcome) => typeof outcome !== 'string').length;
      return outcomes;
    };
    const property = fc.asyncProperty(documents, async (text) => {
      assert.deepEqual(await resolveAll(formatted(text)), await resolveAll(text));
    });
    await fc.assert(property, { seed: 11, numRuns: 300 });
    assert.ok(resolved > 200, `only ${resolved} requests could be resolved`);
  });
});

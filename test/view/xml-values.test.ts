import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseXml, selectXml } from '../../src/query/xml-path';
import { IndexedBody } from '../../src/view/indexed-body';
import { XmlValues } from '../../src/view/xml-values';
import { RUNS } from './support';

function open(xml: string) {
  const bytes = Buffer.from(xml);
  const read = (target: Uint8Array, at: number) => void bytes.copy(target, 0, at);
  const body = new IndexedBody(read, 'xml');
  body.grow({ size: bytes.length, state: 'whole' });
  while (body.isBehind) body.indexMore();
  const rows = body.reader(false).rows(0, 500);
  const at = (text: string) => {
    const row = rows.findIndex((each) => each.text.includes(text));
    return { row, column: rows[row].text.indexOf(text) };
  };
  return { values: new XmlValues(body, read), rows, at };
}

const names = fc.constantFrom('a', 'x:a', 'y:a', 'div', 'text', 'naïve', 'a-b.c');
const attributes = fc.subarray([' id="1>2"', "\n  x:id='é&amp;'", ' or = "a\tb"', ' xml:lang="en"', ' xmlns:y="w"']);
const texts = fc.constantFrom('', 'é 1', ' a\r\n b ', '&lt;&#233;', '<![CDATA[<a>]]>', '<!-- <a> -->', '<?p <a> ?>');
const elements = fc.letrec<{ element: string }>((tie) => ({
  element: fc
    .tuple(names, attributes, fc.array(fc.oneof({ maxDepth: 3 }, texts, tie('element')), { maxLength: 4 }))
    .map(([name, list, inner]) => `<${name}${list.join('')}${inner.length ? `>${inner.join('')}</${name}>` : '/>'}`),
})).element;

describe('the values of formatted XML', () => {
  it('gives every place an XPath that selects one node, with the same text', () => {
    fc.assert(
      fc.property(elements, elements, fc.constantFrom('u', 'v', 'd'), (first, second, namespace) => {
        const xml = `<!DOCTYPE r [<!ENTITY e "<a>">]><r xmlns="d" xmlns:x="u" xmlns:y="${namespace}">${first}${second}</r>`;
        const { values, rows, at } = open(xml);
        const document = parseXml(xml);
        for (let row = at('<r ').row; row < rows.length; row++) {
          for (const column of [0, 6, 14, 1 << 20]) {
            const { xpath, literal } = values.describe({ row, column });
            const matches = selectXml(document, xpath!);
            assert.equal(matches.length, 1, xpath);
            assert.equal(literal, matches[0].isMarkup ? undefined : JSON.stringify(matches[0].text), xpath);
          }
        }
      }),
      RUNS,
    );
  });

  it('numbers only elements that have namesakes, and takes the attribute at the cursor', () => {
    const { values, at } = open('<?xml version="1.0"?><s:E xmlns:s="u"><i n="1">a</i><i>b</i><t>c</t></s:E>');
    const paths = ['<?xml', 'xmlns', '<i n', 'n="1"', '>b', '<t>', '</s:E'].map(
      (text) => values.describe(at(text)).xpath,
    );
    assert.deepEqual(paths, [undefined, '/s:E', '/s:E/i[1]', '/s:E/i[1]/@n', '/s:E/i[2]', '/s:E/t', '/s:E']);
  });

  it('copies text without its escapes, and any other element formatted', () => {
    const { values, at } = open('<r><p><q>1 &lt; 2</q><e/></p></r>');
    assert.equal(values.valueText(at('<q>')), '1 < 2');
    assert.equal(values.valueText(at('</p>')), '<p>\n  <q>1 &lt; 2</q>\n  <e/>\n</p>');
  });

  it('gives values but no path where XPath cannot read the body', () => {
    for (const rest of ['<open>', `<pad>${'x'.repeat(10_000_000)}</pad>`]) {
      const { values, at } = open(`<r><a id="7">one\ntwo</a>${rest}</r>`);
      assert.deepEqual(values.describe(at('two')), { xpath: undefined, literal: '"one\\ntwo"' });
      assert.equal(values.valueText(at('id=')), '7');
      assert.throws(() => values.valueText(at('<r>')), /not closed, or has more than 10/);
    }
  });
});

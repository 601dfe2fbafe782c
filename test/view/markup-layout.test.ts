import assert from 'node:assert/strict';
import fc from 'fast-check';
import { foldAt } from '../../src/view/nesting';
import { arrivals, blockSizes, readerOf, RUNS, wholeText } from './support';

const linesOf = (text: string, layout: 'xml' | 'html') => wholeText(readerOf(text, layout)).split('\n');

describe('the XML and HTML layouts', () => {
  it('indents XML, and keeps an element of plain text on one row', () => {
    const xml = '<?xml version="1.0"?><a x="1>2"><b>one</b>\n   <c/><!-- <d> --><e><![CDATA[<f>]]></e><g></g></a>';
    assert.deepEqual(linesOf(xml, 'xml'), [
      '<?xml version="1.0"?>',
      '<a x="1>2">',
      '  <b>one</b>',
      '  <c/>',
      '  <!-- <d> -->',
      '  <e><![CDATA[<f>]]></e>',
      '  <g></g>',
      '</a>',
    ]);
    assert.deepEqual(foldAt(readerOf(xml, 'xml', 7).index, 1, true), { row: 1, lastRow: 7, items: 5, closer: '</a>' });
  });

  it('knows the void elements, optional end tags and raw text of HTML', () => {
    const html = '<BODY><br><ul><li>a<li>b < c</ul></i><script>if (a<b) {\n  go("<p>");\n}</script></body>';
    assert.deepEqual(linesOf(html, 'html'), [
      '<BODY>',
      '  <br>',
      '  <ul>',
      '    <li>a',
      '    <li>b < c',
      '  </ul>',
      '  </i>',
      '  <script>if (a<b) {',
      '      go("<p>");',
      '    }',
      '  </script>',
      '</body>',
    ]);
  });

  it('loses nothing but whitespace from any text, however it is divided', () => {
    const pieces = ['<a>', '</a>', '<p', '<script>', '</script>', '<!--', '-->', '<![CDATA[', ']]>', ' x="', 'é'];
    const long = ['y'.repeat(2030), '😀'.repeat(600), ' '.repeat(2200), `<${'n'.repeat(50)}`];
    const texts = fc.array(fc.constantFrom(...pieces, ...long, ...'<>/"\n\r '), { maxLength: 30, size: 'max' });
    const layouts = fc.constantFrom('xml' as const, 'html' as const);
    fc.assert(
      fc.property(texts, layouts, blockSizes, arrivals, (parts, layout, blockBytes, steps) => {
        const text = `<r>${parts.join('')}>`;
        const formatted = wholeText(readerOf(text, layout, blockBytes, steps));
        assert.equal(formatted.replace(/\s/g, ''), text.replace(/\s/g, ''));
        assert.equal(formatted, wholeText(readerOf(text, layout, 1 << 16)));
      }),
      RUNS,
    );
  });
});

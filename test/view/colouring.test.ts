import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Colouring } from '../../src/view/code/colouring';
import { CODE_TOKENS, type CodeLanguage } from '../../src/view/code/tokens';
import { blockSizes, readerOf, RUNS } from './support';

/** For each line, its tokens as `name text`; plain ones are left out. */
function tokensOf(language: CodeLanguage, text: string, blockBytes = 4096): string[][] {
  const reader = readerOf(text, 'text', blockBytes);
  const colouring = new Colouring(reader.index, language);
  colouring.catchUp();
  const lines: { name: string; text: string }[][] = [];
  for (const [number, row] of reader.rows(0, Infinity).entries()) {
    const [runs] = colouring.runsOf(number, 1);
    assert.equal(runs.at(-2) ?? 0, row.text.length);
    if (!row.continues) lines.push([]);
    const line = lines.at(-1)!;
    for (let at = 0; at < runs.length; at += 2) {
      const name = CODE_TOKENS[runs[at + 1]];
      if (line.at(-1)?.name !== name) line.push({ name, text: '' });
      line.at(-1)!.text += row.text.slice(runs[at - 2] ?? 0, runs[at]);
    }
  }
  return lines.map((line) => line.filter(({ name }) => name !== 'plain').map(({ name, text }) => `${name} ${text}`));
}

const CASES: Record<CodeLanguage, [string, ...string[]][]> = {
  yaml: [
    ['# top: 1', 'comment # top: 1'],
    ['url: http://a/#b # note', 'yaml-key url', 'yaml-text http://a/#b', 'comment # note'],
    ['"a: b": -1.5', 'yaml-key "a: b"', 'number -1.5'],
    ['list:', 'yaml-key list'],
    ['  - text: |-', 'yaml-key text', 'control |-'],
    ['      key: "no # more', 'yaml-text       key: "no # more'],
    [''],
    ['      - 1', 'yaml-text       - 1'],
    ['    next: &a true', 'yaml-key next', 'yaml-anchor &a', 'keyword true'],
    ["  - it's plain", "yaml-text it's plain"],
    ['    "and goes on', 'yaml-text "and goes on'],
    ["  - 'it''s", "yaml-text 'it''s"],
    ["    # still: quoted'", "yaml-text     # still: quoted'"],
    ['flow: {a: [1, x y],', 'yaml-key flow', 'yaml-key a', 'number 1', 'yaml-text x y'],
    ['  "b":null}', 'yaml-key "b"', 'keyword null'],
    ['empty: >', 'yaml-key empty', 'control >'],
    ['after: a, b]', 'yaml-key after', 'yaml-text a, b]'],
    ['open: "never closed', 'yaml-key open', 'yaml-text "never closed'],
    ['--- !tag', 'storage !tag'],
    ['n: 0x1F', 'yaml-key n', 'number 0x1F'],
  ],
  javascript: [
    ['/* one', 'comment /* one'],
    ['"two" **/ let a', 'comment "two" **/', 'storage let', 'variable a'],
    ['`x', 'quoted `x'],
    ['// y ${{ k: `z` }} \\`', 'quoted // y ', 'storage ${', 'variable k', 'quoted `z`', 'storage }', 'quoted  \\`'],
    ['` / 2 / 1n', 'quoted `', 'number 2', 'number 1n'],
    [
      'if (a) /["/]/g.test(b.if)',
      'control if',
      'variable a',
      'regexp /["/]/g',
      'function test',
      'variable b',
      'variable if',
    ],
    ['f(a) / a++ / 2 // c', 'function f', 'variable a', 'variable a', 'number 2', 'comment // c'],
    ["'goes \\", "quoted 'goes \\"],
    ["on' + 'unclosed", "quoted on'", "quoted 'unclosed"],
    ['import of, {} from "m"', 'control import', 'variable of', 'control from', 'quoted "m"'],
  ],
  css: [
    ['/* a {', 'comment /* a {'],
    ['*/ @media (width: 1px) {', 'comment */', 'control @media', 'css-property width', 'number 1px'],
    ['a:hover,', 'css-tag a', 'css-class :hover'],
    ['.b { color: #fff !important;', 'css-class .b', 'css-property color', 'css-value #fff', 'keyword !important'],
    ['src:', 'css-property src'],
    ["url(//a/*'.png;) '}';", 'function url', "quoted //a/*'.png;", "quoted '}'"],
    [
      'p:not(i) { top: var(--x) } } }',
      'css-tag p',
      'css-class :not',
      'css-tag i',
      'css-property top',
      'function var',
      'css-property --x',
    ],
  ],
};

describe('the colours of code', () => {
  for (const language of ['yaml', 'javascript', 'css'] as const) {
    it(`are right for ${language} across lines, wherever the blocks end`, () => {
      const text = CASES[language].map(([line]) => line).join('\r\n');
      const expected = CASES[language].map(([, ...tokens]) => tokens);
      for (const blockBytes of [7, 50, 4096]) assert.deepEqual(tokensOf(language, text, blockBytes), expected);
    });

    it(`cover every character of anything that claims to be ${language}`, () => {
      const pieces = fc.constantFrom(...'"\'`\\/*${}[]():,#-|>&!?%@ \t\n\u00a0\u2028a1é😀', 'url(', 'x'.repeat(2040));
      const texts = fc.array(pieces, { minLength: 1, maxLength: 40, size: 'max' }).map((all) => all.join(''));
      fc.assert(
        fc.property(texts, blockSizes, (text, blockBytes) =>
          assert.deepEqual(tokensOf(language, text, blockBytes), tokensOf(language, text, 1 << 20)),
        ),
        RUNS,
      );
    });
  }

  it('keep a token whole where a long line is cut', () => {
    for (let padding = 2030; padding < 2050; padding++) {
      const long = `"${'\\"'.repeat(4000)}"`;
      const [tokens] = tokensOf('javascript', `${' '.repeat(padding)}return/*c*/${long};/${long}/;1`);
      assert.deepEqual(tokens, ['control return', 'comment /*c*/', `quoted ${long}`, `regexp /${long}/`, 'number 1']);
    }
  });
});

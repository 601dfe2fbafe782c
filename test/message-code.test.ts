import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { root } from '../scripts/project.mjs';
import { splitAtCode, withQuotedCode } from '../src/message-code';

/** Every string of a source file, with a name in the place of what a template inserts. */
function stringsIn(file: string) {
  const strings: string[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isStringLiteralLike(node)) strings.push(node.text);
    if (ts.isTemplateExpression(node))
      strings.push([node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join('x'));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest));
  return strings;
}

describe('code in messages', () => {
  it('is set apart, or put in quotes', () => {
    const message = 'Send a body that holds `###` with `< file`.';
    assert.deepEqual(splitAtCode(message), ['Send a body that holds ', '###', ' with ', '< file', '.']);
    assert.equal(withQuotedCode(message), 'Send a body that holds "###" with "< file".');
  });

  it('leaves the backticks of users and servers as they are', () => {
    for (const text of [
      'The server closed the connection: unknown column `id`, ask `@bo`',
      '"say `###` twice" is not a valid header name.',
      'The file a`#`.json does not exist.',
      'Unexpected `',
    ])
      assert.deepEqual(splitAtCode(text), [text]);
    assert.equal(withQuotedCode('"a`b" is odd. Add `###`.'), '"a`b" is odd. Add "###".');
  });

  it('is recognised in every sentence that the editor can show', () => {
    const source = path.join(root, 'src');
    const sentences = fs
      .readdirSync(source, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.tsx?$/.test(name) && !/^(?:cli|demo)\b|hover/.test(name))
      .flatMap((name) => stringsIn(path.join(source, name)))
      .filter((text) => /`.+`/.test(text) && /[a-z]{2} [a-z`]|` [a-z]{2}/.test(text) && !text.includes('\n'));
    assert.ok(sentences.length > 30);
    assert.deepEqual(
      sentences.map(withQuotedCode).filter((text) => text.includes('`')),
      [],
      'Add their syntax to src/message-code.ts.',
    );
  });
});

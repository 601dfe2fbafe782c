// Colours text with the engine that VS Code uses.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as oniguruma from 'vscode-oniguruma';
import * as textmate from 'vscode-textmate';

const root = path.join(__dirname, '..', '..');
const FILES = {
  'source.http': 'syntaxes/http.tmLanguage.json',
  'markdown.http.codeblock': 'syntaxes/markdown-fence.tmLanguage.json',
  'source.js': 'node_modules/tm-grammars/grammars/javascript.json',
  'text.xml': 'node_modules/tm-grammars/grammars/xml.json',
  'text.html.markdown': 'node_modules/tm-grammars/grammars/markdown.json',
};

export interface ColouredToken {
  text: string;
  /** Its offset in the whole text. */
  start: number;
  scopes: string[];
}

export type Tokenizer = (text: string) => ColouredToken[];

export async function loadTokenizer(scopeName = 'source.http'): Promise<Tokenizer> {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => FILES[scope] && JSON.parse(fs.readFileSync(path.join(root, FILES[scope]), 'utf8')),
    getInjections: (scope) => (scope === 'text.html.markdown' ? ['markdown.http.codeblock'] : []),
  });
  const grammar = (await registry.loadGrammar(scopeName))!;
  return (text) => {
    let state = textmate.INITIAL;
    return [...text.matchAll(/^.*$/gm)].flatMap(({ 0: line, index }) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens
        .map(({ startIndex, endIndex, scopes }) => ({
          text: line.slice(startIndex, endIndex),
          start: index + startIndex,
          scopes,
        }))
        .filter((token) => token.text !== '');
    });
  };
}

export function scopesAt(tokens: ColouredToken[], offset: number) {
  return tokens.findLast(({ start }) => start <= offset)!.scopes;
}

export function hasScope(scopes: string[], prefix: string) {
  return scopes.some((scope) => scope === prefix || scope.startsWith(`${prefix}.`));
}

/** `colours` maps a piece of the text, where it first occurs, to a scope that it has, or after `!` has not. */
export function assertColours(tokenize: Tokenizer, text: string, colours: Record<string, string>) {
  const tokens = tokenize(text);
  for (const [piece, scope] of Object.entries(colours)) {
    assert.ok(text.includes(piece), `The text has no ${piece}`);
    const scopes = scopesAt(tokens, text.indexOf(piece));
    assert.equal(
      hasScope(scopes, scope.replace('!', '')),
      !scope.startsWith('!'),
      `${piece} is ${scopes.join(' ')}; expected ${scope}`,
    );
  }
}

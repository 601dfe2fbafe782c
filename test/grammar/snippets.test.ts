import assert from 'node:assert/strict';
import { parse } from '../../src/syntax/parser';
import snippets from '../../syntaxes/snippets.json';

/** The text that a snippet leaves when each of its defaults is accepted. */
function expand(body: string[]) {
  const defaults = new Map<string, string>();
  return body.join('\n').replace(/\\\$|\$\{(\d):([^}]*)\}|\$(\d)/g, (_, stop, value, mirror) => {
    if (stop) defaults.set(stop, value);
    return value ?? (mirror ? (defaults.get(mirror) ?? '') : '$');
  });
}

describe('snippets', () => {
  for (const [name, { body }] of Object.entries(snippets)) {
    it(`${name} parses without problems`, () => {
      const text = expand(body);
      const request = 'GET https://example.com';
      const whole = text.startsWith('###')
        ? text
        : text.startsWith('<')
          ? `${text}\n${request}`
          : `${request}\n\n${text}`;
      const { problems, requests } = parse(whole);
      assert.deepEqual(problems, []);
      assert.equal(requests.length, text.match(/^###/gm)?.length ?? 1);
    });
  }
});

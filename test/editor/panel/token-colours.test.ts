import assert from 'node:assert/strict';
import { readTokenColours } from '../../../src/editor/panel/token-colours';
import { useFolder } from '../../support/files';

describe('readTokenColours', () => {
  const folder = useFolder();
  const rule = (scope: string | string[], foreground: string) => ({ scope, settings: { foreground } });

  it('chooses among the rules of a theme and its base as the editor does', async () => {
    const base = [rule('string, comment', '#111'), rule('constant.numeric', '#222'), rule('entity.name.tag', '#333')];
    const own = [
      rule(['constant', 'entity.name.tag'], '#444'),
      rule('meta.structure.dictionary.json string.quoted', '#555'),
      rule('source.css string.quoted.double', '#666'),
      rule('comment', 'url(elsewhere)'),
    ];
    folder.write({
      'base.json': JSON.stringify({ tokenColors: base }),
      'theme.json': `// A comment\n${JSON.stringify({ include: './base.json', tokenColors: own })}`,
    });
    const colours = await readTokenColours(folder.path('theme.json'));
    assert.deepEqual(colours, {
      ...colours,
      'yaml-key': '#444',
      'yaml-text': '#111',
      key: '#111',
      string: '#555',
      number: '#222',
      keyword: '#444',
      element: '#444',
      attribute: 'currentColor',
      comment: '#111',
    });
  });

  it('gives no colours for a theme that it cannot read', async () => {
    folder.write({ 'old.tmTheme': '<?xml version="1.0"?><plist/>', 'loop.json': '{"include":"loop.json"}' });
    for (const name of ['old.tmTheme', 'loop.json', 'missing.json']) {
      assert.deepEqual(await readTokenColours(folder.path(name)), {});
    }
  });
});

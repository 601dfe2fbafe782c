import assert from 'node:assert/strict';
import { complete } from '../../src/language/completion/completion';
import { hoverAt } from '../../src/language/hover';
import { occurrencesIn } from '../../src/language/occurrences';
import { useLanguage } from './support';

const HEAD = '@index = 1\n@list = [\n  "a",\n  "b"\n]\nGET http://h/';

describe('raw and nested placeholders in the editor', () => {
  const language = useLanguage();

  it('are checked inside and out', async () => {
    await language.clean(`${HEAD}{{list[{{index}}]}}/{{&list}}`);
    assert.deepEqual(await language.problems(`${HEAD}{{list[{{indx}}]}}/{{&lst}}`), [
      'error undefined-variable indx',
      'error undefined-variable lst',
    ]);
  });

  it('are completed, with the braces that are missing', async () => {
    const inserted = async (text: string) => {
      const { analysis, offset, text: whole } = await language.open(HEAD + text);
      const chosen = (await complete(analysis, offset)).find(({ label }) => label === 'index')!;
      return `${whole.slice(HEAD.length, chosen.start)}${chosen.text}‸${whole.slice(chosen.end)}`;
    };
    assert.equal(await inserted('{{&in‸}}'), '{{&index}}‸');
    assert.equal(await inserted('{{list[{{in‸}}]}}'), '{{list[{{index}}‸]}}');
    assert.equal(await inserted('{{list[{{in‸]}}'), '{{list[{{index}}‸]}}');
  });

  it('show the value of the one under the pointer', async () => {
    const shown = async (text: string) => {
      const { analysis, offset } = await language.open(HEAD + text);
      return (await hoverAt(analysis, offset, {}))?.markdown ?? '';
    };
    assert.match(await shown('{{list[{{in‸dex}}]}}'), /^1$/m);
    assert.match(await shown('{{li‸st[{{index}}]}}'), /^b$/m);
  });

  it('count as uses, for references and renaming', async () => {
    const { analysis } = await language.open(`@item = {{list[{{index}}]}}\n${HEAD}{{list[{{&index}}]}}`);
    const uses = occurrencesIn(analysis).filter(({ defines }) => !defines);
    assert.deepEqual(uses.map(({ name }) => name.text).sort(), ['index', 'index', 'list', 'list']);
  });
});

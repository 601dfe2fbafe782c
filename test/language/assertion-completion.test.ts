import assert from 'node:assert/strict';
import { complete } from '../../src/language/completion/completion';
import { useLanguage } from './support';

describe('completion in an assertion', () => {
  const language = useLanguage();

  it('offers the classes after a status and its operator', async () => {
    const { analysis, offset } = await language.open('GET http://h/\n\n?? status == ‸');
    const texts = (await complete(analysis, offset, language.project.session)).map(({ text }) => text);
    assert.deepEqual(texts, ['1xx', '2xx', '3xx', '4xx', '5xx']);
  });
});

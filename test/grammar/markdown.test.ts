import { assertColours, loadTokenizer, type Tokenizer } from './tokenizer';

const METHOD = 'keyword.control.method.http';

describe('the grammar in Markdown', () => {
  let tokenize: Tokenizer;
  before(async () => (tokenize = await loadTokenizer('text.html.markdown')));

  it('colours http and rest fences only', () => {
    const text = '```http\nGET /a\n```\n\n~~~ REST title\nPUT /b\n~~~\n\n```httpd\nPOST /c\n```\n\nHEAD /d';
    assertColours(tokenize, text, { GET: METHOD, PUT: METHOD, POST: `!${METHOD}`, HEAD: `!${METHOD}` });
  });

  it('ends an open body at the fence', () => {
    const text = '```http\nPOST /a\n\n{ "a": ["\n```\n\n# Heading';
    assertColours(tokenize, text, { '"a"': 'meta.embedded.block.json', Heading: 'markup.heading' });
    assertColours(tokenize, text, { Heading: '!meta.embedded' });
  });

  it('colours a fence in a list', () => {
    const fence = [
      '```http',
      '### One',
      'POST /a',
      'Accept: */*',
      '',
      '{ "a": 1 }',
      '?? status == 200',
      '### Two',
      'GET /b',
      '```',
    ];
    assertColours(tokenize, `- Item\n\n${fence.map((line) => `  ${line}`).join('\n')}\n\nAfter`, {
      POST: METHOD,
      Accept: 'entity.name.tag.header',
      '"a"': 'support.type.property-name',
      '??': 'keyword.control.assertion',
      Two: 'markup.heading.title.http',
      GET: METHOD,
      After: '!meta.embedded',
    });
  });

  it('leaves a fence inside another fence alone', () => {
    assertColours(tokenize, '````text\n```http\nGET /a\n```\n````', { GET: `!${METHOD}` });
  });
});

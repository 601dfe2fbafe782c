import assert from 'node:assert/strict';
import path from 'node:path';
import { foldsOf } from '../../src/language/folding';
import { findLinks } from '../../src/language/links';
import { outlineOf } from '../../src/language/outline';
import { matchesQuery, symbolsOf } from '../../src/language/workspace-symbols';
import { parse } from '../../src/syntax/parser';
import { useLanguage } from './support';

const TEXT = `@host = h
@port = 1

### Create a pet
# One comment
# @name create
@id = 1
POST {{host}}/pets
Content-Type: application/json

{
  "tags": [
    "a"
  ]
}

> {%
  client.log(1)
%}

###
GET {{host}}/pets

###
run #create
`;

describe('structure', () => {
  const language = useLanguage();

  it('outlines variables, requests and run lines', () => {
    assert.deepEqual(
      outlineOf(parse(TEXT)).map(({ name, detail, children }) => [
        name,
        detail,
        ...children.map((child) => child.name),
      ]),
      [
        ['host', ''],
        ['port', ''],
        ['create', 'Create a pet · POST {{host}}/pets', 'id'],
        ['GET {{host}}/pets', ''],
        ['run #create', ''],
      ],
    );
  });

  it('finds workspace symbols by name, title or URL', () => {
    const lines = (query: string) =>
      symbolsOf('a.http', parse(TEXT)).flatMap((symbol) =>
        matchesQuery(symbol, query) ? symbol.range.start.line : [],
      );
    assert.deepEqual([lines('CRT'), lines('/pets'), lines('id'), lines('zebra')], [[7], [7, 21], [6], []]);
  });

  it('folds requests, bodies, their blocks, scripts, comments and definitions', () => {
    assert.deepEqual(
      foldsOf(parse(TEXT)).map(({ first, last }) => `${first}-${last}`),
      ['0-1', '3-18', '4-5', '7-18', '10-14', '11-12', '16-18', '20-21'],
    );
  });

  it('links the files that exist, where the engine finds them', async () => {
    const files = { 'api/a.js': '', 'data/b.json': '', 'api/c.http': '', 'api/d.png': '' };
    const { analysis, text } = await language.open(
      'import c.http\n@dir = data\n< ./a.js\nPOST a.b\n\n< {{dir}}/b.json\n< gone.txt\n\n###\ncurl a.b -F f=@d.png',
      { files, file: 'api/main.http' },
    );
    const links = await findLinks(analysis);
    assert.deepEqual(
      links.map(({ file }) => path.basename(file)),
      ['c.http', 'a.js', 'b.json', 'd.png'],
    );
    assert.equal(text.slice(links[2].start, links[2].end), '{{dir}}/b.json');
  });
});

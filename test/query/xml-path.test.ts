import assert from 'node:assert/strict';
import { parseXml, selectXml } from '../../src/query/xml-path';

const FEED = `<?xml version="1.0"?>
<feed xmlns="urn:feed"><entry id="1"><title>A &amp; B</title></entry>
<entry id="2" xmlns:m="urn:media"><title><![CDATA[<C>]]></title><m:size>9007199254740993</m:size><empty/></entry></feed>`;

const texts = (path, xml = FEED) => selectXml(parseXml(xml), path).map((match) => match.text);

describe('XPath', () => {
  for (const [path, expected] of Object.entries({
    '/feed/entry/title': ['A & B', '<C>'],
    '//entry[2]/@id | //entry[1]/@id': ['1', '2'],
    '//m:size': ['9007199254740993'],
    '//m:size/text()': ['9007199254740993'],
    '(//title | //entry)[2]': ['A & B'],
    '//empty/ancestor::*[1]/@id': ['2'],
    'count(//entry/..)': ['1'],
    '//empty': [''],
    '//missing': [],
    'count(//entry)': ['2'],
    'count(//entry) > 2': ['false'],
    'string(//title)': ['A & B'],
  })) {
    it(`selects ${path}`, () => assert.deepEqual(texts(path), expected));
  }

  it('gives the inner XML of an element that holds elements', () => {
    assert.deepEqual(texts('/a', '<a><b>1</b></a>'), ['<b>1</b>']);
  });

  it('expands no entity', () => {
    assert.deepEqual(texts('/a', '<!DOCTYPE a [<!ENTITY x "expanded">]><a>&x;</a>'), ['&x;']);
  });

  it('names what is wrong', () => {
    assert.throws(() => texts('//a['), /"\/\/a\[" is not a valid XPath/);
    assert.throws(() => texts('//nope:a'), /nope/);
    assert.throws(() => texts('/a', '<a><b></a>'), /not valid XML/);
  });
});

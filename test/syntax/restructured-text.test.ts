import assert from 'node:assert/strict';
import { isRestructuredText } from '../../src/syntax/restructured-text';

const TITLE = 'Users\n=====\n\n';

describe('a .rest file', () => {
  const documents = [
    `${TITLE}Some words.\nSee https://example.com\n\nhttps://example.com/more\n`,
    '#########\nThe guide\n#########\n\nWords.\n',
    'The guide\n#########\n\nWords.\n',
    '.. toctree::\n   :maxdepth: 2\n\n   intro\n',
    '.. _install:\n\nRead :ref:`this` first.\n',
    `${TITLE}.. code-block:: http\n\n   ### One\n   GET https://example.com HTTP/1.1\n   Accept: */*\n\nWords.\n`,
    `${TITLE}- Send this::\n\n    curl -i https://example.com\n`,
    'GET /users\n----------\n\nLists them.\n\nGET requests need no body, and\nPOST is described below.\n',
    `\ufeff${TITLE}Words.`.replaceAll('\n', '\r\n'),
  ];
  for (const text of documents)
    it(`is reStructuredText with ${JSON.stringify(text)}`, () => assert.ok(isRestructuredText('a.rest', text)));

  const mistakes = [
    'GET https://example.com',
    '  GET https://example.com',
    'GTE https://example.com',
    'gte https://example.com',
    'Psot https://example.com',
    'Pots {{base}}/users',
    'GEThttps://example.com',
    'GET htp:/example.com',
    'GET example',
    'GET',
    'GET https://example.com/a b c',
    'Fetch https://example.com\nX-Key: 1',
    'https://example.com\nX-Key: 1',
    'G ET example\nAccept: */*',
    '{{base}}/users',
    '### One\nnonsense',
    '# @name one\nnonsense',
    '@base = https://example.com',
    'nonsense\n?? status == 200',
    'import ./other.http',
    'curl https://example.com',
    'POST https://example.com\n\nTitle\n=====\n\n.. note:: The body is a document.',
  ];
  for (const text of mistakes) {
    it(`holds requests with ${JSON.stringify(text)}, even below a heading`, () => {
      assert.ok(!isRestructuredText('a.rest', text));
      assert.ok(!isRestructuredText('a.rest', TITLE + text));
    });
  }

  it('holds requests unless it shows markup', () => {
    for (const text of [
      '',
      'Only words.',
      'nonsense\n###\nmore',
      'GET /a\n######\n',
      'GET http://h/\n--------------------\n',
    ])
      assert.ok(!isRestructuredText('a.rest', text), text);
    assert.ok(!isRestructuredText('a.http', TITLE));
  });
});

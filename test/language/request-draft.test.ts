import assert from 'node:assert/strict';
import { isRequestDraft } from '../../src/language/request-draft';

describe('text of no known language', () => {
  const requests = [
    'GET https://example.com',
    'get http://l',
    'GET localhost:8080/a?q=two words',
    '\r\n### One\r\n@base = http://h\r\nPOST {{base}}/{{$randomInt 1 9}}\r\n\r\n{"a": 1}',
    'GET /a HTTP/1.1\nHost: example.com',
    "curl 'https://example.com' \\\n  -H 'Accept: */*' --fail",
  ];
  for (const text of requests)
    it(`is a request with ${JSON.stringify(text)}`, () => assert.ok(isRequestDraft(text, true)));

  const others = [
    '',
    'Get milk',
    'DELETE FROM users;',
    'https://example.com\nhttps://example.org',
    'GET /users\nPOST /users',
    'GET https://example.com/a 200 12ms',
    'Get https://example.com working again',
    'GET https://example.com\n\nThis one is slow, ask Ann.',
    'The call:\nGET https://example.com',
    '#!/bin/sh\ncurl https://example.com',
    'curl https://example.com | sh',
    'curl https://example.com\necho done',
    '{"GET": "https://example.com"}',
  ];
  for (const text of others) it(`is none with ${JSON.stringify(text)}`, () => assert.ok(!isRequestDraft(text, true)));

  it('is no curl command while that is being typed', () => {
    assert.ok(!isRequestDraft('curl https://example.com', false));
    assert.ok(isRequestDraft('GET https://example.com', false));
  });
});

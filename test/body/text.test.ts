import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { decodeText, utf8Chunks } from '../../src/body/text';

const hex = (digits: string) => Buffer.from(digits, 'hex');
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const XML = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
const CASES: [string, Buffer, string | undefined, string][] = [
  ['UTF-8 by default', Buffer.from('é日😀'), undefined, 'é日😀'],
  ['a declared charset', hex('c7d1b1db'), 'text/plain; charset="EUC-KR"', '한글'],
  ['windows-1252', hex('809394e9'), 'text/plain; charset=windows-1252', '€“”é'],
  ['a byte order mark over the header', Buffer.from('\ufeff😀', 'utf16le'), 'text/plain; charset=latin1', '😀'],
  ['big-endian UTF-16', hex('feff00e9'), undefined, 'é'],
  ['UTF-8 with a mark', Buffer.from('\ufeff{}'), 'application/json', '{}'],
  ['an XML declaration', latin1(XML), 'application/xml', XML],
  ['an HTML declaration', latin1('<meta charset=latin1>é'), 'text/html', '<meta charset=latin1>é'],
  ['an unknown charset as UTF-8', Buffer.from('é'), 'text/plain; charset=unheard-of', 'é'],
  ['an unfinished character', hex('616263e697'), undefined, 'abc\ufffd'],
];

describe('text of a body', () => {
  for (const [what, bytes, contentType, text] of CASES) {
    it(`reads ${what}, whole or byte by byte`, async () => {
      assert.equal(decodeText(bytes, contentType), text);
      let streamed = '';
      const singleBytes = Readable.from([...bytes].map((byte) => Buffer.of(byte)));
      for await (const chunk of utf8Chunks(singleBytes, contentType)) streamed += chunk.toString();
      assert.equal(streamed, text);
    });
  }
});

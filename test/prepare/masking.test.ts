import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { Mask } from '../../src/prepare/mask';
import { MASK, Secrets } from '../../src/prepare/secrets';
import { shorten, shortenBetweenWords } from '../../src/shorten';

const KEY = 'wJal/K7MD+bPx&Rfi99';

function secretsOf(...values: string[]) {
  const secrets = new Secrets();
  values.forEach((value) => secrets.add(value));
  return secrets;
}

const maskOf = (...values: string[]) => new Mask({ secrets: secretsOf(...values) }, { revealsSecrets: false });

function parted<Whole extends string | Buffer>(whole: Whole, sizes: number[]) {
  const parts = [];
  for (let at = 0; at < whole.length;) parts.push(whole.slice(at, (at += sizes[parts.length % sizes.length])));
  return Readable.from(parts);
}

async function inEveryWay(mask: Mask, text: string, sizes: number[]) {
  return [
    mask.text(text),
    mask.bytes(Buffer.from(text), false).toString(),
    (await Readable.from(mask.pieces(parted(text, sizes))).toArray()).join(''),
    Buffer.concat(await Readable.from(mask.chunks(parted(Buffer.from(text), sizes))).toArray()).toString(),
  ];
}

const hex = (code: number, digits: number) => code.toString(16).padStart(digits, '0');
const percent = (character: string) => [...Buffer.from(character)].map((byte) => `%${hex(byte, 2)}`).join('');
const units = (character: string) => character.split('').map((unit) => hex(unit.charCodeAt(0), 4));
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };
const inJson = (text: string) => JSON.stringify(text).slice(1, -1);
const inXml = (text: string) => text.replace(/[&<>"']/g, (character) => NAMED[character]);
const SPELLINGS: ((character: string) => string)[] = [
  (character) => character,
  (character) => (character === ' ' ? '+' : character === '/' ? '\\/' : character),
  percent,
  (character) => percent(character).toUpperCase(),
  (character) => units(character).reduce((text, unit) => `${text}\\u${unit}`, ''),
  (character) => units(character).reduce((text, unit) => `${text}\\u${unit.toUpperCase()}`, ''),
  inJson,
  inXml,
  (character) => `&#${character.codePointAt(0)};`,
  (character) => `&#x${hex(character.codePointAt(0)!, 1)};`,
];
const OUTER_LAYERS = [(text: string) => text, inJson, inXml, encodeURIComponent];

describe('masking', () => {
  const unit = fc.constantFrom(...'abnu0254F/\\"\'&<>%+#;= \n\té€😀', '%41', '&amp;', '\\n');
  const secret = fc
    .string({ unit, minLength: 4, maxLength: 14 })
    .map((text) => text.trim())
    .filter((text) => text.length >= 4);
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });
  const spelled = fc
    .tuple(secret, fc.array(fc.constantFrom(...SPELLINGS), { minLength: 1 }), fc.constantFrom(...OUTER_LAYERS))
    .map(([value, spellings, outer]) => ({
      value,
      text: outer([...value].map((character, at) => spellings[at % spellings.length](character)).join('')),
    }));

  it('hides a secret in any mixture of spellings, in text and bytes, whole or parted anywhere', () =>
    fc.assert(
      fc.asyncProperty(spelled, sizes, async ({ value, text }, sizes) => {
        for (const masked of await inEveryWay(maskOf(value), `(${text})`, sizes)) assert.equal(masked, `(${MASK})`);
      }),
      { seed: 5, numRuns: 1000 },
    ));

  it('gives the same however a text of secrets, halves of them and noise is parted', () => {
    const filler = fc.oneof(unit, fc.constantFrom('…', '...', '***', '\r\n', '.'));
    const stretches = fc.array(fc.tuple(spelled, fc.nat(60), fc.string({ unit: filler, maxLength: 3 })), {
      maxLength: 4,
    });
    return fc.assert(
      fc.asyncProperty(stretches, sizes, async (stretches, sizes) => {
        const mask = maskOf(...stretches.map(([{ value }]) => value));
        const text = stretches.map(([{ text }, cut, noise]) => [...text].slice(0, cut).join('') + noise).join('');
        const [whole, bytes, pieces, chunks] = await inEveryWay(mask, text, sizes);
        assert.deepEqual([pieces, chunks], [whole, bytes]);
      }),
      { seed: 5, numRuns: 1000 },
    );
  });

  it('shows nothing of a secret where a report stops reading in the middle of it', () =>
    fc.assert(
      fc.property(spelled, fc.nat(), ({ value, text }, cut) => {
        const bytes = Buffer.from(text);
        const start = Buffer.concat([Buffer.from('('), bytes.subarray(0, cut % bytes.length)]);
        assert.equal(maskOf(value).bytes(start, true).toString(), '(');
        assert.equal(maskOf(value).start(`(${text.slice(0, cut % text.length)}`), '(');
      }),
      { seed: 5, numRuns: 500 },
    ));

  for (const [what, value, text, masked] of [
    ['trimmed', ` ${KEY}\n`, `X-Key: ${KEY}`, 'X-Key: •'],
    ['cut at its #', 'abcd#efgh', 'GET /keys/abcd HTTP/1.1', 'GET /keys/• HTTP/1.1'],
    ['truncated by a server', KEY, '{"bad":"wJal\\/K7MD"}', '{"bad":"•"}'],
    ['truncated, of plain words', 'correct horse battery', 'got correct horse b', 'got •'],
    ['truncated before dots', KEY, 'Bad key wJal/...', 'Bad key •...'],
    ['without its middle', KEY, 'Bad key wJal*****Rfi99.', 'Bad key •.'],
    ['shortened', KEY, shorten(`is ${KEY}`, 8), 'is •…'],
    ['shortened inside an escape', KEY, shorten(encodeURIComponent(KEY), 6), '•%2…'],
    [
      'shortened between its words',
      'open sesame now',
      shortenBetweenWords('open sesame now', 6),
      '•… (11 more characters)',
    ],
    [
      'cut before a dot that ends the sentence',
      'eyJhbGci0iJ9.eyJzdWI',
      'Bad eyJhbGci0iJ9. Try again',
      'Bad • Try again',
    ],
    ['decoded by a server', 'a%2Fb+c%21', 'a/b c!', '•'],
    ['read as Latin-1', 'sésame', Buffer.from('sésame').toString('latin1'), '•'],
    ['with other line ends', 'one\ntwo', 'one\r\ntwo', '•'],
  ]) {
    it(`hides a secret that is ${what}`, async () => {
      for (const result of await inEveryWay(maskOf(value), text, [1])) assert.equal(result, masked.replace('•', MASK));
    });
  }

  it('leaves another token or address alone that differs only after a dot', async () => {
    const mask = maskOf('eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbm4ifQ.c2lnbmVk', 'ann.smith@example.com');
    const text = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJibyJ9.b3RoZXI for ann.smith@example.org';
    for (const result of await inEveryWay(mask, text, [1])) assert.equal(result, text);
  });

  it('leaves text alone that only starts as a secret does', () => {
    const secrets = secretsOf(
      'password123',
      'https://api.example.com/v1/users/me',
      '127.0.0.1:8080',
      '{"description": "private"}',
      'sk_live_51Habcdefgh',
    );
    const text =
      '{"description": "", "password": "https://api.example.com/v1/users", "at": "127.0.0.1"} https://… sk_live_51Hzz';
    assert.equal(secrets.mask(text), text);
  });

  it('counts only a whole secret as being in a text', () => {
    const secrets = secretsOf(KEY);
    assert.deepEqual([secrets.isIn(`a ${encodeURIComponent(KEY)}`), secrets.isIn(KEY.slice(0, -1))], [true, false]);
  });

  it('hides both of two secrets that overlap', () => {
    assert.equal(secretsOf('id=ab', 'abcdefgh').mask('id=abcdefgh!'), `${MASK}!`);
  });

  it('finds each of many secrets that start alike, and adds nothing to an outer set', () => {
    const values = Array.from({ length: 3000 }, (_, index) => `tok-${index}`);
    const outer = secretsOf(...values);
    const inner = new Secrets(outer);
    inner.add('mine');
    assert.equal(inner.mask([...values, 'mine'].join()), Array(3001).fill(MASK).join());
    assert.equal(outer.mask('mine tok-x'), 'mine tok-x');
  });

  it('gets through secrets and texts that repeat themselves', () => {
    assert.equal(secretsOf('x'.repeat(100_000)).mask('x'.repeat(300_000)), MASK);
    assert.equal(secretsOf('\\'.repeat(16)).mask('\\'.repeat(200)), MASK);
  });

  it('hides a cookie that has no name', () => {
    const [{ value }] = maskOf().headers([{ name: 'Cookie', value: 'bare; a=b=c; empty=;' }]);
    assert.equal(value, `${MASK}; a=${MASK}; empty=;`);
  });
});

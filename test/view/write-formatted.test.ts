import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SOCKET_LOG_TYPE } from '../../src/body/response';
import { Spool } from '../../src/body/spool';
import { writeFormatted } from '../../src/view/write-formatted';

describe('writeFormatted', () => {
  let folder: string;
  before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'reqline-test-'))));
  after(() => fs.rmSync(folder, { recursive: true }));

  async function formatted(bytes: string | Buffer, contentType?: string, preamble?: string) {
    const body = Spool.ofBytes(Buffer.from(bytes));
    const file = path.join(folder, 'out');
    await writeFormatted(body, contentType, file, preamble).finally(body.release);
    return fs.readFileSync(file, 'utf8');
  }

  it('formats JSON of many blocks, whatever its declared type', async () => {
    const value = Array.from({ length: 9000 }, (_, id) => ({ id, name: `é${id}`, tags: [] }));
    assert.equal(await formatted(JSON.stringify(value), 'text/plain'), `${JSON.stringify(value, null, 2)}\n`);
  });

  it('copies JSON that proves invalid late, and text, as they came', async () => {
    const broken = `[${'1,\r\n'.repeat(50_000)}]`;
    assert.equal(await formatted(broken, 'application/json', 'head\n'), `head\n${broken}`);
    assert.equal(await formatted('{"a":', 'application/json'), '{"a":');
    assert.equal(await formatted('', 'application/json'), '');
  });

  it('writes other charsets as UTF-8, and binary data as hex', async () => {
    assert.equal(await formatted(Buffer.from('\ufeff["€"]', 'utf16le'), 'application/json'), '[\n  "€"\n]\n');
    assert.match(await formatted(Buffer.from([0, 1, 65])), /^00 01 41 +\.\.A\n$/);
  });

  it('writes a WebSocket conversation as a transcript', async () => {
    const log = [
      { time: 0, direction: 'sent', kind: 'text', data: 'a\nb' },
      { time: 5, direction: 'received', kind: 'binary', data: 'AP8=' },
    ];
    const text = await formatted(log.map((message) => `${JSON.stringify(message)}\n`).join(''), SOCKET_LOG_TYPE);
    assert.match(text, /^[\d:]{8}\.000 ↑ a\n {15}b\n[\d:]{8}\.005 ↓ \(binary, 2 B\) 00 ff\n$/);
  });

  it('writes what has arrived of a body that never ends', async () => {
    const body = new Spool();
    await body.write(Buffer.from('data: caf\xe9\n', 'latin1'));
    await writeFormatted(body, 'text/event-stream; charset=latin1', path.join(folder, 'live')).finally(body.release);
    assert.equal(fs.readFileSync(path.join(folder, 'live'), 'utf8'), 'data: café\n');
  });

  it('says why it cannot write', async () => {
    const body = Spool.ofBytes(Buffer.from('{}'));
    const writing = writeFormatted(body, 'application/json', path.join(folder, 'missing', 'out'));
    await assert.rejects(writing.finally(body.release), { name: 'SaveError' });
  });
});

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { Spool } from '../../../src/body/spool';
import { writeEditorFile } from '../../../src/editor/panel/editor-file';
import { useFolder } from '../../support/files';
import { responseOf } from './support';

describe('the file that a body opens as', () => {
  const folder = useFolder();

  async function write(body: string | Spool, contentType?: string, { url = 'a', name = '', encoding = '' } = {}) {
    const headers = name ? [{ name: 'Content-Disposition', value: `attachment; filename="${name}"` }] : [];
    const bytes = typeof body === 'string' ? Buffer.from(body, 'latin1') : body;
    const response = { ...responseOf(bytes, contentType), headers, url: `http://localhost/${url}` };
    const written = await writeEditorFile(response, folder.path('.'), encoding || undefined).finally(
      response.body.release,
    );
    return { ...written, name: path.basename(written.file), bytes: fs.readFileSync(written.file, 'latin1') };
  }

  it('has the real bytes and the real extension', async () => {
    const cases = [
      ['%PDF-1.7\n\xff\0', 'application/pdf', 'a.pdf'],
      ['\x89PNG\r\n\x1a\n', 'application/octet-stream', 'a.png'],
      ['RIFF\0\0\0\0WAVE', 'audio/x-wav', 'a.wav'],
      ['\xff\xfb\x90\0', 'audio/mpeg', 'a.mp3'],
      ['PK\x03\x04', 'application/zip', 'a.zip'],
      ['\0\x01', undefined, 'a.bin'],
      ['a:   1\r\n', 'application/x-yaml', 'a.yaml'],
      ['f( )', 'application/javascript', 'a.js'],
      ['\xef\xbb\xbfa,b', 'text/csv', 'a.csv'],
      ['<svg><g/></svg>', 'image/svg+xml', 'a.svg'],
      ['# Title', 'text/markdown', 'a.md'],
      ['', 'text/plain', 'a.txt'],
    ] as const;
    for (const [body, contentType, expected] of cases) {
      const { name, bytes } = await write(body, contentType);
      assert.deepEqual([name, bytes], [expected, body]);
    }
  });

  it('is formatted for JSON and XML', async () => {
    assert.equal((await write('{"a":1.10}', 'application/json')).bytes, '{\n  "a": 1.10\n}\n');
    assert.equal((await write('<a><b/></a>', 'text/xml')).bytes, '<a>\n  <b/>\n</a>\n');
  });

  it('takes its name from the server or the URL, but never one that would be run', async () => {
    const cases = [
      ['a: 1', 'text/plain', { url: 'v1/openapi.yml?x=1' }, 'openapi.yml'],
      ['a,b', 'application/octet-stream', { name: '../Q1 report.csv' }, 'Q1 report.csv'],
      ['%PDF-1.4', 'application/pdf', { name: 'invoice.exe' }, 'invoice.pdf'],
      ['MZ\0', 'application/pdf', { name: 'invoice.pdf.exe' }, 'invoice.pdf.exe.bin'],
      ['echo', 'text/plain', { name: 'run.BAT' }, 'run.BAT.txt'],
      ['f()', 'text/javascript', { name: 'eslint.config.js' }, 'eslint-config.js'],
    ] as const;
    for (const [body, contentType, naming, expected] of cases) {
      const { name, file } = await write(body, contentType, naming);
      assert.deepEqual([name, fs.statSync(file).mode & 0o111], [expected, 0]);
    }
  });

  it('keeps a charset that the editor can read, and is UTF-8 otherwise', async () => {
    const latin = await write('caf\xe9', 'text/csv; charset=iso-8859-1');
    assert.deepEqual([latin.bytes, latin.encoding], ['caf\xe9', 'windows1252']);
    assert.equal((await write('\xc4\xe0', 'text/plain', { encoding: 'windows-1251' })).encoding, 'windows1251');
    const unknown = await write('\x80', 'text/plain; charset=x-mac-cyrillic');
    assert.deepEqual([Buffer.from(unknown.bytes, 'latin1').toString(), unknown.encoding], ['А', undefined]);
  });

  it('waits for the end of data that is not text', async () => {
    const body = new Spool();
    await body.write(Buffer.from('%PDF-1.7'));
    const written = write(body, 'application/pdf');
    await body.toFile();
    await body.write(Buffer.from(' %%EOF'));
    await body.end();
    assert.equal((await written).bytes, '%PDF-1.7 %%EOF');
  });
});

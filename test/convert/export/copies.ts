import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { useProject } from '../../support/run';
import type { SeenRequest } from '../../support/server';

/** Headers that each client chooses for itself. */
const CLIENT_HEADERS = /^(accept|accept-encoding|accept-language|connection|expect|sec-fetch-mode|transfer-encoding)$/;
const FILES = {
  'it\'s $a "file"; b.bin': Buffer.from([0, 255, 13, 10, 64, 128]),
  'nul.txt': 'a\0b\r\n{{$datetime "YYYY"}}\n',
};
const FILE = process.platform === 'win32' ? 'nul.txt' : Object.keys(FILES)[0];
const part = (head: string, content: string) => `--b\nContent-Disposition: form-data; ${head}\n\n${content}\n`;

export const REQUESTS = {
  'quotes, $ and line breaks':
    "POST $BASE/it's/$a?q='$b'&r=%20,\nContent-Type: text/plain; charset=utf-8\nX-A: it's \"$HOME\" `id` #{1} \\n ! ~0~ $&\n\n" +
    '@first it\'s "$HOME" $(id) `id` #{1} {$a} \\u0041 \\\n\n\tü 😀 !! %PATH% ~body~',
  'JSON as written': 'PATCH $BASE/\nContent-Type: application/json\n\n{ "n": 12345678901234567890,  "f": 1.10 }',
  'a form': 'POST $BASE/\nContent-Type: application/x-www-form-urlencoded\n\na=1+2\n&a=%2B',
  HEAD: 'HEAD $BASE/',
  'DELETE with Basic': 'DELETE $BASE/\nAuthorization: Basic ann:p w',
  'a file': `PUT $BASE/\nContent-Type: image/png\n\n< ./${FILE}`,
  'control characters': 'POST $BASE/\nContent-Type: text/plain\n\n<@ ./nul.txt',
  multipart:
    'POST $BASE/\nContent-Type: multipart/form-data; boundary=b\n\n' +
    part('name="text"', '@a;type=b "ü"') +
    part('name="typed"\nContent-Type: application/json', '{"a": "\\\\;"}') +
    part('name="file"; filename="a b.png"\nContent-Type: image/png', `< ./${FILE}`) +
    '--b--',
};

export const signal = new AbortController().signal;

export function isInstalled(program: string, ...probe: string[]) {
  return spawnSync(program, probe).status === 0;
}

/** Call inside a `describe`. */
export function useCopies() {
  const project = useProject();
  const { folder, server } = project;
  return {
    project,

    async preview(text: string) {
      const files = Object.entries(FILES).filter(([name]) => name === FILE || name === 'nul.txt');
      project.write({ ...Object.fromEntries(files), 'main.http': text });
      return project.session.preview({ file: folder.path('main.http') }, { signal, mayAsk: true });
    },

    /** Runs a program in another folder than the request's, and gives the last request that it sent. */
    async execute(program: string, ...parameters: string[]) {
      const before = server.seen.length;
      const env = { ...process.env, no_proxy: '*', NO_PROXY: '*' };
      await promisify(execFile)(program, parameters, { cwd: folder.path('..'), env, timeout: 15_000 });
      assert.ok(server.seen.length > before, 'nothing was sent');
      return server.last();
    },
  };
}

/** What must be the same whoever sends a request. The boundary of a form is the client's. */
export function essentials({ method, url, headers, bytes }: SeenRequest) {
  const boundary = /boundary=(-+\w+)/.exec(headers['content-type'] ?? '')?.[1];
  const neutral = (text: string) => (boundary ? text.replaceAll(boundary, 'b') : text);
  const chosen = Object.entries(headers).filter(([name]) => !CLIENT_HEADERS.test(name) && name !== 'content-length');
  return {
    method,
    url,
    headers: Object.fromEntries(chosen.map(([name, value]) => [name, neutral(String(value))])),
    body: neutral(bytes.toString('latin1')),
  };
}

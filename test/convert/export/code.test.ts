import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyAsCode } from '../../../src/convert/export/code';
import type { LanguageId } from '../../../src/convert/export/targets';
import { bodyOf } from '../../../src/prepare/request';
import { PYTHON, requirePrograms } from '../../support/required';
import { essentials, REQUESTS, signal, useCopies } from './copies';

interface Runtime {
  file: string;
  command: string[];
  probe: string[];
  /** What Debian calls it. */
  packages: string;
  /** Makes a program of a snippet. */
  wrap?: (code: string) => string;
  compile?: (file: string) => string;
  /** Compilers take seconds for each program, so they run only when REQLINE_TEST_COMPILERS is set. */
  isSlow?: boolean;
}

const RUNTIMES: Record<LanguageId, Runtime> = {
  fetch: { file: 'copy.mjs', command: [process.execPath], probe: ['--version'], packages: 'nodejs' },
  python: { file: 'copied.py', command: [PYTHON], probe: ['-c', 'import requests'], packages: 'python3-requests' },
  php: { file: 'copy.php', command: ['php'], probe: ['-r', 'curl_init();'], packages: 'php-cli php-curl' },
  ruby: { file: 'copy.rb', command: ['ruby'], probe: ['--version'], packages: 'ruby' },
  go: { file: 'copy.go', command: ['go', 'run'], probe: ['version'], packages: 'golang', isSlow: true },
  java: {
    file: 'Copy.java',
    command: ['java', '-Dfile.encoding=UTF-8'],
    probe: ['-m', 'jdk.compiler/com.sun.tools.javac.Main', '--version'],
    packages: 'default-jdk',
    isSlow: true,
    wrap: (code) =>
      `import java.net.*; import java.net.http.*; class Copy { public static void main(String[] a) throws Exception {\n${code}\n} }`,
  },
  csharp: {
    file: 'copy.cs',
    command: ['mono'],
    packages: 'mono-devel',
    probe: ['--version'],
    isSlow: true,
    wrap: (code) =>
      code.replace(
        '\n',
        'using System; using System.IO; using System.Linq; using System.Net.Http; class Copy { static void Main() { Run().Wait(); } static async System.Threading.Tasks.Task Run() {\n',
      ) + '} }',
    compile(file) {
      execFileSync('mcs', ['-r:System.Net.Http', file]);
      return file.replace(/cs$/, 'exe');
    },
  },
};

describe('copying as code', () => {
  const { project, preview, execute } = useCopies();

  for (const [language, runtime] of Object.entries(RUNTIMES) as [LanguageId, Runtime][]) {
    if (runtime.isSlow && !process.env.REQLINE_TEST_COMPILERS) continue;
    describe(`in ${language}`, () => {
      const [program, ...parameters] = runtime.command;
      const run = (code: string) => {
        project.folder.write({ [runtime.file]: runtime.wrap?.(code) ?? code });
        const file = project.folder.path(runtime.file);
        return execute(program, ...parameters, runtime.compile?.(file) ?? file);
      };

      before(function () {
        requirePrograms(this, runtime.packages, () => execFileSync(program, runtime.probe, { stdio: 'ignore' }));
      });

      for (const [name, text] of Object.entries(REQUESTS)) {
        it(`sends the same request: ${name}`, async () => {
          const copy = await copyAsCode(await preview(text), language, signal);
          const [theirs, ours] = [await run(copy.text), await project.sent(text)].map(essentials);
          // Some libraries encode an apostrophe in a query, and Java offers HTTP/2.
          for (const name of ['upgrade', 'http2-settings']) delete theirs.headers[name];
          assert.deepEqual({ ...theirs, url: theirs.url.replaceAll('%27', "'") }, ours);
        });
      }

      it('sends bytes that are not text', async () => {
        const base = await preview('POST $BASE/\nContent-Type: image/png');
        const bytes = Buffer.from([255, 0, 34, 92, 200, 97]);
        const copy = await copyAsCode(
          { ...base, request: { ...base.request, body: bodyOf([{ bytes }]) } },
          language,
          signal,
        );
        assert.deepEqual((await run(copy.text)).bytes, bytes);
      });
    });
  }

  it('never holds a Digest password or an AWS key, and says what differs', async () => {
    const digest = await copyAsCode(await preview('GET $BASE/\nAuthorization: Digest ann her-password'), 'go', signal);
    const aws = await copyAsCode(await preview('GET $BASE/\nAuthorization: AWS ID her-password'), 'csharp', signal);
    assert.doesNotMatch(digest.text + aws.text, /her-password/);
    assert.match(aws.text, /AWS4-HMAC-SHA256/);
    assert.match([...digest.warnings, ...aws.warnings].join(), /leaves out Digest.*expires/);
  });
});

import assert from 'node:assert/strict';
import { InputError } from '../../src/errors';
import { readSettings } from '../../src/prepare/settings';
import type { RequestResult } from '../../src/run/events';
import type { Host } from '../../src/run/host';
import type { RunOptions } from '../../src/run/options';
import { Session } from '../../src/run/session';
import { displayName } from '../../src/syntax/request-templates';
import { type Files, useFolder } from './files';
import { type Answer, useServer } from './server';

export interface TestRunOptions extends Partial<RunOptions> {
  files?: Files;
  /** Where the text is written; `main.http` by default. */
  file?: string;
  /** Sends only the request of this name. */
  only?: string;
}

function nobodyToAsk(): never {
  throw new InputError('Nobody can be asked in this test.');
}

/**
 * Call inside a `describe`. Each test gets a folder, a recording server and a session of the real engine.
 * In request text and text files, `$BASE` stands for the server's origin and `$HOST` for its host and port.
 */
export function useProject(routes: Record<string, Answer> = {}) {
  const folder = useFolder();
  const server = useServer(routes);
  const fill = (text: string) => text.replaceAll('$BASE', server.base).replaceAll('$HOST', server.host);
  let releases: (() => void)[] = [];

  const project = {
    folder,
    server,
    session: undefined as unknown as Session,
    /** A test may replace its members. */
    host: undefined as unknown as { -readonly [Key in keyof Host]: Host[Key] },
    settings: {} as Record<string, unknown>,
    processVariables: {} as Record<string, string>,
    trusted: true,

    write(files: Files) {
      const filled = Object.entries(files).map(([name, data]) => [name, typeof data === 'string' ? fill(data) : data]);
      folder.write(Object.fromEntries(filled));
    },

    /** The results in file order. Their bodies can be read until the test ends. */
    async run(text: string | Buffer, { files, file = 'main.http', only, ...options }: TestRunOptions = {}) {
      project.write({ ...files, [file]: text });
      const results: RequestResult[] = [];
      const select =
        only === undefined ? undefined : (request: Parameters<typeof displayName>[0]) => displayName(request) === only;
      await project.session.run([{ file: folder.path(file), select }], {
        signal: new AbortController().signal,
        report(result) {
          if (result.response) releases.push(result.response.body.hold());
          results.push(result);
        },
        ...options,
      });
      return results;
    },

    /** Runs the text, requires that all went well, and gives the last request that the server saw. */
    async sent(text: string | Buffer, options?: TestRunOptions) {
      for (const { outcome, error, skipReason } of await project.run(text, options)) {
        assert.equal(outcome, 'passed', error?.message ?? skipReason);
      }
      return server.last();
    },

    /** Runs the text, requires that nothing reached the server, and gives the first error. */
    async refused(text: string | Buffer, options?: TestRunOptions) {
      const before = server.seen.length;
      const error = (await project.run(text, options)).find((result) => result.error)?.error;
      assert.deepEqual(server.urls().slice(before), []);
      assert.ok(error, 'no request was refused');
      return error;
    },
  };

  beforeEach(() => {
    const tokens = new Map<string, string>();
    Object.assign(project, { settings: {}, processVariables: {}, trusted: true });
    project.host = {
      workspaceOf: () => ({
        root: folder.root,
        trusted: project.trusted,
        settings: readSettings((key) => project.settings[key]),
        processVariables: project.processVariables,
      }),
      storageFolder: undefined,
      unsavedText: () => undefined,
      ask: nobodyToAsk,
      confirm: nobodyToAsk,
      namedSecret: nobodyToAsk,
      tokenStore: {
        get: async (key) => tokens.get(key),
        set: async (key, value) => void tokens.set(key, value),
        delete: async (key) => void tokens.delete(key),
      },
      signIn: { reachableUrl: async (url) => url, openBrowser: nobodyToAsk, showDeviceCode: nobodyToAsk },
    };
    project.session = new Session(project.host);
  });
  afterEach(async () => {
    for (const release of releases) release();
    releases = [];
    await project.session.dispose();
  });
  return project;
}

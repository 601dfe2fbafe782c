import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { importFile } from '../../src/convert/import';
import type { RequestResult } from '../../src/run/events';
import { useProject } from '../support/run';
import type { Answer } from '../support/server';

export const fixture = (name: string) => fs.readFileSync(path.join(__dirname, 'fixtures', name), 'utf8');

export const postman = (item: unknown[], more = {}) => ({ info: { name: 'Shop' }, item, ...more });

export function filesUnder(folder: string) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => fs.statSync(path.join(folder, name)).isFile())
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort();
}

/** Call inside a `describe`. Imports into `out/`, with `localhost:4100` standing for the recording server. */
export function useImports(routes: Record<string, Answer> = {}) {
  const project = useProject(routes);
  const { folder, server } = project;
  const imports = {
    project,
    server,
    files: () => filesUnder(folder.path('out')),
    text: (name: string) => folder.read(`out/${name}`).toString(),
    json: (name: string) => JSON.parse(imports.text(name)),

    async add(content: unknown, name = 'export.json') {
      const text = typeof content === 'string' ? content : JSON.stringify(content);
      folder.write({ [name]: Buffer.isBuffer(content) ? content : text.replaceAll('localhost:4100', server.host) });
      const report = await importFile(folder.path(name), folder.path('out'));
      return { ...report, messages: report.notes.map(({ message }) => message).join('\n') };
    },

    /** Sends every imported request, requires that all went well, and gives what the server saw. */
    async run(environment?: string) {
      const results: RequestResult[] = [];
      const before = server.seen.length;
      const files = imports.files().filter((name) => name.endsWith('.http'));
      await project.session.run(
        files.map((name) => ({ file: folder.path(`out/${name}`) })),
        { signal: new AbortController().signal, environment, report: (result) => void results.push(result) },
      );
      for (const { outcome, error } of results) assert.match(outcome, /passed|skipped/, error?.message);
      return server.seen.slice(before);
    },
  };
  return imports;
}

export function formDataOf({ bytes, headers }: { bytes: Buffer; headers: Record<string, unknown> }) {
  return new Response(bytes, { headers: { 'content-type': String(headers['content-type']) } }).formData();
}

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { analyse } from '../../src/language/analysis';
import type { Edit, Place } from '../../src/language/places';
import { findProblems } from '../../src/language/problems/problems';
import { Project } from '../../src/language/project';
import { LineIndex } from '../../src/syntax/lines';
import { parse } from '../../src/syntax/parser';
import type { Files } from '../support/files';
import { useProject } from '../support/run';

const CURSOR = '‸';

export interface OpenOptions {
  files?: Files;
  file?: string;
  environment?: string;
  variables?: Map<string, string>;
}

export const environments = (content: object, name = 'http-client.env.json') => ({
  [name]: JSON.stringify(content, undefined, 2),
});

/** Call inside a `describe`. A real folder, server and engine, and the language features over the same files. */
export function useLanguage(...routes: Parameters<typeof useProject>) {
  const project = useProject(...routes);
  const { folder } = project;
  const read = (file: string) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
  const offsetsOf = ({ file, range }: Place) => {
    const lines = new LineIndex(read(file));
    return [range.start, range.end].map(({ line, character }) => lines.startOf(line) + character);
  };

  const language = {
    project,
    text: (name = 'main.http') => read(folder.path(name)),

    /** Writes the files. The offset is that of the cursor mark in the text. */
    async open(marked: string, { files, file = 'main.http', ...choices }: OpenOptions = {}) {
      project.write({ ...files, [file]: marked });
      const offset = language.text(file).indexOf(CURSOR);
      const text = language.text(file).replace(CURSOR, '');
      folder.write({ [file]: text });
      const around = new Project({
        workspaceOf: (other) => project.host.workspaceOf(other),
        unsavedText: () => undefined,
        requestFiles: async () =>
          fs
            .readdirSync(folder.root, { recursive: true, encoding: 'utf8' })
            .filter((name) => name.endsWith('.http'))
            .map(folder.path),
      });
      return { analysis: await analyse(around, folder.path(file), parse(text), choices), offset, text };
    },

    async findings(text: string, options?: OpenOptions) {
      return findProblems((await language.open(text, options)).analysis);
    },

    /** Each as `severity code marked-text`. */
    async problems(marked: string, options?: OpenOptions) {
      const { analysis, text } = await language.open(marked, options);
      const findings = await findProblems(analysis);
      return findings.map(({ severity, code, start, end }) => `${severity} ${code} ${text.slice(start, end)}`);
    },

    async clean(text: string, options?: OpenOptions) {
      assert.deepEqual(await language.problems(text, options), [], text);
    },

    /** As `file:line text`. */
    describe(place: Place) {
      const name = path.relative(folder.root, place.file).replaceAll(path.sep, '/');
      return `${name}:${place.range.start.line + 1} ${read(place.file).slice(...offsetsOf(place))}`;
    },

    apply(edits: readonly Edit[]) {
      const placed = edits.map((edit) => ({ edit, offsets: offsetsOf(edit) }));
      for (const { edit, offsets } of placed.sort((a, b) => b.offsets[0] - a.offsets[0])) {
        const text = read(edit.file);
        fs.writeFileSync(edit.file, text.slice(0, offsets[0]) + edit.text + text.slice(offsets[1]));
      }
    },
  };
  return language;
}

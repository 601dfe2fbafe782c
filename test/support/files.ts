import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type Files, writeFiles } from '../editor/support/write-files';

export type { Files };

/** Call inside a `describe`. Each test gets an empty folder, inside another that is also its own. */
export function useFolder() {
  let outer = '';
  const folder = {
    root: '',
    path: (name: string) => path.join(folder.root, name),
    write: (files: Files) => writeFiles(folder.root, files),
    read: (name: string) => fs.readFileSync(folder.path(name)),
    has: (name: string) => fs.existsSync(folder.path(name)),
  };
  beforeEach(() => {
    outer = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'reqline-test-')));
    folder.root = path.join(outer, 'project');
    fs.mkdirSync(folder.root);
  });
  afterEach(() => fs.rmSync(outer, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

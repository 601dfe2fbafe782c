import fs from 'node:fs';
import path from 'node:path';
import { root, vsixFile } from '../../scripts/project.mjs';
import { CodeWindow } from '../../scripts/vscode/window.mjs';
import { eventually } from '../../test/editor/support/eventually.ts';
import { scratchFolder } from './measure.mjs';

const LONGEST_MS = 600_000;

/** Runs probe/NAME.cjs in a VS Code that has reqline.vsix installed, and returns its result. */
export async function inExtensionHost(name, input) {
  const development = path.join(root, 'bench', 'support', 'probe');
  const outputFile = path.join(scratchFolder(), 'output');
  const temporary = scratchFolder();
  const window = new CodeWindow({
    folder: scratchFolder(),
    extensions: [vsixFile],
    development,
    tests: path.join(development, 'index.cjs'),
    env: { REQLINE_PROBE: JSON.stringify({ name, input, outputFile }), TMPDIR: temporary, TEMP: temporary },
  });
  await window.open();
  try {
    const { result, error } = await eventually(() => JSON.parse(fs.readFileSync(outputFile, 'utf8')), LONGEST_MS);
    if (error) throw new Error(error);
    return result;
  } finally {
    await window.close();
  }
}

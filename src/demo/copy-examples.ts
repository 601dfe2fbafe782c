import fs from 'node:fs/promises';
import path from 'node:path';
import { assetPath } from '../assets';
import { codeOf } from '../errors';
import { DEMO_HOST, USUAL_PORT } from './address';

/** Fills a folder with the examples, addressed to the demo's port. A file that is there already stays as it is. */
export async function copyExamples(folder: string, port: number): Promise<void> {
  const source = assetPath('../examples');
  await fs.mkdir(folder, { recursive: true });
  for (const entry of await fs.readdir(source, { withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const text = await fs.readFile(path.join(source, entry.name), 'utf8');
    const addressed = text.replaceAll(`${DEMO_HOST}:${USUAL_PORT}`, `${DEMO_HOST}:${port}`);
    try {
      await fs.writeFile(path.join(folder, entry.name), addressed, { flag: 'wx' });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

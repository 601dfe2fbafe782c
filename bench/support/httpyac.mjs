import fs from 'node:fs';
import path from 'node:path';
import { cacheFolder, npm } from '../../scripts/project.mjs';

const VERSION = '6.16.7';

/** Installs httpYac into the user's cache, once, and returns the script of its command. */
export function httpyacScript() {
  const folder = cacheFolder(`httpyac-${VERSION}`);
  const marker = path.join(folder, 'installed');
  if (!fs.existsSync(marker)) {
    console.log(`Installing httpYac ${VERSION} into ${folder}, once…`);
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
    npm(['install', '--ignore-scripts', `httpyac@${VERSION}`], { cwd: folder });
    fs.writeFileSync(marker, '');
  }
  return path.join(folder, 'node_modules', 'httpyac', 'bin', 'httpyac.js');
}

// The licence notices of exactly those libraries that have code in the bundles.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.mjs';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;

function bundledPackages(metafiles) {
  const folders = metafiles
    .flatMap((metafile) => Object.values(metafile.outputs))
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([file, { bytesInOutput }]) => bytesInOutput > 0 && !file.startsWith('(disabled)'))
    .map(([file]) => PACKAGE_FOLDER.exec(file)?.[0]);
  return [...new Set(folders)].filter(Boolean).map((folder) => path.resolve(root, folder));
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => fs.readFileSync(path.join(folder, entry.name), 'utf8').trim());
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  if (texts.length === 0) texts.push(`By ${author?.name ?? author ?? 'its authors'}, under the ${license} licence.`);
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...texts].join('\n\n');
}

export function thirdPartyNotices(metafiles) {
  const notices = [...new Set(bundledPackages(metafiles).map(noticeOf))].sort();
  return `${['Reqline includes the following software.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}

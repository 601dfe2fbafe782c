import path from 'node:path';
import { manifest, npm } from '../../scripts/project.mjs';
import { scratchFolder } from './measure.mjs';

/** Packs the command and installs it as users do. Returns the path of its script. */
export function installedCommand() {
  const prefix = scratchFolder();
  npm(['pack', '--pack-destination', prefix]);
  npm(['install', '--offline', '--prefix', prefix, `./reqline-${manifest.version}.tgz`], { cwd: prefix });
  return path.join(prefix, 'node_modules', 'reqline', manifest.bin.reqline);
}

// npm runs this after an install in the checkout, before packing, and in its own clone when installing from a git URL.
import fs from 'node:fs';
import path from 'node:path';
import { installDependencies, root, runScript } from './project.mjs';

/**
 * With --global, npm prepares its temporary clone globally too: it installs none of the build's dependencies, and puts
 * a link to the clone where the package belongs. The files would be unpacked through that link and go with the clone.
 */
function replaceLinkToClone() {
  const { npm_config_global: isGlobal, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInner } = process.env;
  if (isGlobal !== 'true' || isInner || !prefix || !path.basename(root).startsWith('git-clone')) return;
  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'reqline');
  const isLink = fs.lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || fs.realpathSync(installed) !== fs.realpathSync(root)) return;
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}

installDependencies();
runScript('build.mjs');
replaceLinkToClone();

// Desktop VS Code, which needs a display and Microsoft's download site.
import fs from 'node:fs';
import https from 'node:https';
import { downloadAndUnzipVSCode } from '@vscode/test-electron';
import { cacheFolder } from '../project.mjs';
import { RELEASES } from './install.mjs';

const DOWNLOAD_SITE = 'https://update.code.visualstudio.com/api/releases/stable';

function canDownload() {
  return new Promise((resolve) => {
    https
      .get(DOWNLOAD_SITE, { signal: AbortSignal.timeout(4000) }, (response) =>
        resolve(response.resume().statusCode === 200),
      )
      .on('error', () => resolve(false));
  });
}

/** The executable of a release, or undefined where it cannot be had or shown. */
export async function findDesktop(release) {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  const version = RELEASES[release].vscode;
  const cachePath = cacheFolder(`desktop-${version}`);
  if (!fs.existsSync(cachePath) && !(await canDownload())) return undefined;
  try {
    return await downloadAndUnzipVSCode({ version, cachePath });
  } catch (error) {
    console.log(`Desktop VS Code ${version} could not be downloaded: ${error.message}`);
    return undefined;
  }
}

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { listFiles, PackageManager } from '@vscode/vsce';
import manifest from '../package.json';
import { assetPath } from '../src/assets';

const root = path.join(__dirname, '..');

describe('the extension package', () => {
  let packed: string[];
  before(async function () {
    this.timeout(60_000);
    packed = await listFiles({ cwd: root, packageManager: PackageManager.None });
  });

  it('holds every file that the manifest names', () => {
    const named = JSON.stringify(manifest.contributes).match(/(?:syntaxes|media)\/[\w./-]+/g)!;
    const missing = [...named, manifest.icon, path.posix.normalize(manifest.main)].filter(
      (file) => !packed.includes(file),
    );
    assert.deepEqual(missing, []);
  });

  it("holds all of the build but the command's files, and no source or test", () => {
    const built = fs.readdirSync(assetPath('')).flatMap((name) => (name.startsWith('cli') ? [] : `dist/${name}`));
    assert.deepEqual(packed.filter((file) => file.startsWith('dist/')).sort(), built.sort());
    assert.deepEqual(
      packed.filter((file) => /\.(?:tsx?|mjs|cjs|map)$|^examples\/.*\//.test(file)),
      [],
    );
  });

  it('gives notice of the libraries that are bundled, with their licences, and of no tool', () => {
    const notices = fs.readFileSync(assetPath('third-party-notices.txt'), 'utf8');
    for (const name of ['ws', 'tough-cookie', 'preact', '@vscode/codicons', 'quickjs-wasi']) {
      assert.match(notices, new RegExp(`^${name} \\d`, 'm'));
    }
    assert.ok(notices.includes(fs.readFileSync(path.join(root, 'node_modules/ws/LICENSE'), 'utf8').trim()));
    assert.doesNotMatch(notices, /^(?:mocha|typescript|esbuild) \d/m);
  });
});

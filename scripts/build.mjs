// Bundles both hosts, their workers and the webview into dist/.
import fs from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { thirdPartyNotices } from './notices.mjs';
import { root } from './project.mjs';

const dist = path.join(root, 'dist');
const debug = process.argv.includes('--debug');
const minify = !debug;
const sourcemap = debug && 'inline';

const NODE_ENTRIES = {
  extension: 'src/editor/extension.ts',
  cli: 'src/cli/main.ts',
  'view-worker': 'src/body/view/worker.ts',
  'script-worker': 'src/checks/script/worker.ts',
};
const COPIED = { 'quickjs.wasm': 'node_modules/@jitl/quickjs-wasmfile-release-sync/dist/emscripten-module.wasm' };
const shared = {
  absWorkingDir: root,
  bundle: true,
  minify,
  sourcemap,
  outdir: dist,
  metafile: true,
  logLevel: 'warning',
};

/**
 * Each `import()` in the source becomes a file that loads on first use. esbuild splits only ES modules, so the
 * chunks are then turned into CommonJS, which starts faster and which every supported VS Code loads.
 */
async function buildNode() {
  const { outputFiles, metafile } = await esbuild.build({
    ...shared,
    entryPoints: NODE_ENTRIES,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    splitting: true,
    mainFields: ['module', 'main'],
    external: ['vscode', 'bufferutil', 'utf-8-validate'],
    write: false,
  });
  const commonJs = { format: 'cjs', target: 'node20', minify, sourcemap, supported: { 'dynamic-import': false } };
  for (const file of outputFiles) {
    const { code } = await esbuild.transform(file.text, commonJs);
    fs.writeFileSync(file.path, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  }
  return metafile;
}

async function buildPanel() {
  const { metafile } = await esbuild.build({
    ...shared,
    entryPoints: { panel: 'src/panel/main.tsx' },
    target: 'chrome120',
    jsx: 'automatic',
    jsxImportSource: 'preact',
    loader: { '.ttf': 'dataurl' },
  });
  return metafile;
}

/** The API that request scripts see, which runs inside QuickJS. */
async function buildScriptApi() {
  const { metafile } = await esbuild.build({
    ...shared,
    entryPoints: { 'script-api': 'src/checks/script/guest/main.ts' },
    format: 'iife',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    target: 'es2022',
  });
  return metafile;
}

fs.rmSync(dist, { recursive: true, force: true });
fs.mkdirSync(dist);
const metafiles = await Promise.all([buildNode(), buildPanel(), buildScriptApi()]);
fs.writeFileSync(path.join(dist, 'third-party-notices.txt'), thirdPartyNotices(metafiles));
for (const [name, source] of Object.entries(COPIED)) fs.copyFileSync(path.join(root, source), path.join(dist, name));

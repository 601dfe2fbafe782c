// Bundles both hosts, their workers and the webview into dist/.
import fs from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { thirdPartyNotices } from './notices.mjs';
import { plainBuiltins } from './plain-builtins.mjs';
import { cliFile, root } from './project.mjs';

const dist = path.join(root, 'dist');
const debug = process.argv.includes('--debug');
const minify = !debug;
const sourcemap = debug && 'inline';

const WORKERS = { 'view-worker': 'src/view/worker.ts', 'script-worker': 'src/checks/script/worker.ts' };
const COPIED = { 'quickjs.wasm': 'node_modules/quickjs-wasi/quickjs.wasm' };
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
 * esbuild makes a file for each set of lazy parts that share some code, which would cut a host's start-up into dozens.
 * When every lazy part imports the entry, all that the entry needs is shared by all, and so stays in one file.
 */
function startUpInOneFile(entry) {
  const namespace = 'lazy';
  return {
    name: 'start-up-in-one-file',
    setup(build) {
      build.onResolve({ filter: /^\./ }, ({ kind, importer, resolveDir, path: target }) => {
        if (kind !== 'dynamic-import' || !importer.startsWith(path.join(root, 'src'))) return undefined;
        return { namespace, path: path.relative(root, path.resolve(resolveDir, target)).replaceAll(path.sep, '/') };
      });
      build.onLoad({ filter: /./, namespace }, ({ path: target }) => ({
        contents: `import './${entry}'; export * from './${target}';`,
        resolveDir: root,
      }));
    },
  };
}

/** Left to esbuild, each module that imports `vscode` would copy its hundreds of exports during activation. */
function requireVsCode(code) {
  return code.replace(/\bimport\s*\*\s*as ([\w$]+) from\s*"vscode"/g, 'var $1 = require("vscode")');
}

/**
 * Each `import()` in the source becomes a file that loads on first use. esbuild splits only ES modules, so the
 * chunks are then turned into CommonJS, which starts faster and which every supported VS Code loads. Their names
 * start with `prefix`, so that the .vsix and the npm package can each leave out the other's.
 */
async function buildNode(prefix, entryPoints, plugins = []) {
  const { outputFiles, metafile } = await esbuild.build({
    ...shared,
    entryPoints,
    plugins,
    chunkNames: `${prefix}-[name]-[hash]`,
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
    const { code } = await esbuild.transform(requireVsCode(file.text), commonJs);
    fs.writeFileSync(file.path, code);
  }
  return metafile;
}

function buildExtension(entry) {
  return buildNode('extension', { extension: entry }, [startUpInOneFile(entry)]);
}

async function buildCommand(entry) {
  const metafile = await buildNode('cli', { cli: entry }, [startUpInOneFile(entry), plainBuiltins]);
  fs.chmodSync(cliFile, 0o755);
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
const metafiles = await Promise.all([
  buildExtension('src/editor/extension.ts'),
  buildCommand('src/cli/main.ts'),
  buildNode('worker', WORKERS),
  buildPanel(),
  buildScriptApi(),
]);
fs.writeFileSync(path.join(dist, 'third-party-notices.txt'), thirdPartyNotices(metafiles));
for (const [name, source] of Object.entries(COPIED)) fs.copyFileSync(path.join(root, source), path.join(dist, name));

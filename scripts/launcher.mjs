// What makes the command start quickly: its saved bytecode, and Node's modules without a wrapper.
import fs from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';
import * as esbuild from 'esbuild';
import { cliFile, root } from './project.mjs';

/** For each `import fs from 'node:fs'`, esbuild copies all members of the module at start-up. This gives the module itself. */
export const plainBuiltins = {
  name: 'plain-builtins',
  setup(build) {
    const namespace = 'builtin';
    build.onResolve({ filter: /^node:(fs|path|net|http)$/ }, (imported) => {
      if (imported.kind === 'import-statement' && imported.namespace === 'file')
        return { namespace, path: imported.path };
    });
    build.onLoad({ filter: /./, namespace }, ({ path: name }) => {
      const members = Object.keys(createRequire(import.meta.url)(name)).join();
      return { contents: `export default require('${name}'); export { ${members} } from '${name}';` };
    });
  },
};

/** Of every function, where V8 would otherwise compile each at its first call. */
function bytecodeOf(code) {
  v8.setFlagsFromString('--no-lazy');
  const script = new vm.Script(code);
  v8.setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** Replaces dist/cli.js, which only requires the chunk of `entry`, with src/cli/launch.ts. */
export async function buildLauncher(metafile, entry) {
  const [name] = Object.entries(metafile.outputs).find(([, { inputs }]) => inputs[entry]);
  const chunk = path.join(root, name);
  const bytecode = bytecodeOf(Module.wrap(fs.readFileSync(chunk, 'utf8')));
  fs.writeFileSync(`${chunk}.${process.version}-${process.platform}-${process.arch}.cache`, bytecode);
  const { outputFiles } = await esbuild.build({
    entryPoints: [path.join(root, 'src', 'cli', 'launch.ts')],
    define: { MAIN_CHUNK: JSON.stringify(path.basename(chunk)) },
    format: 'cjs',
    platform: 'node',
    write: false,
  });
  fs.writeFileSync(cliFile, outputFiles[0].text);
  fs.chmodSync(cliFile, 0o755);
}

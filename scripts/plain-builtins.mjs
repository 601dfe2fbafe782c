import { createRequire } from 'node:module';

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

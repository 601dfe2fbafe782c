/** The exports of src/demo. They are TypeScript, so the dependencies must be installed by the time of the call. */
export async function loadDemo() {
  const tsx = await import('tsx/cjs/api');
  const modules = ['address', 'copy-examples', 'server'].map((name) =>
    tsx.require(`../src/demo/${name}.ts`, import.meta.url),
  );
  return Object.assign({}, ...modules);
}

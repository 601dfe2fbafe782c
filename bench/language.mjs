// What one keystroke costs in a file of 5,000 requests: parsing it again and finding its problems.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { root as projectRoot } from '../scripts/project.mjs';
import { compare, scratchFolder, timeCall } from './support/measure.mjs';
import { checkTarget, printResults } from './support/report.mjs';

const REQUESTS = 5000;
const LIMIT_MS = 50;

const SHAPES = [
  (n) => `### List ${n}\nGET {{base}}/pets?page=${n}\nAccept: application/json\nAuthorization: Bearer {{token}}`,
  (n) =>
    `### Create ${n}\n# @name create${n}\nPOST {{base}}/pets\nContent-Type: application/json\n\n` +
    `{\n  "id": "{{$guid}}",\n  "name": "Pet ${n}",\n  "age": ${n % 20}\n}`,
  (n) => `### Read ${n}\nGET {{base}}/pets/{{create${n - 1}.response.body.$.id}}\n\n?? status == 200`,
  (n) => `### Delete ${n}\nDELETE {{base}}/pets/${n}\nAuthorization: Bearer {{token}}`,
];

function fileOf(count) {
  const login = '# @name login\nPOST {{base}}/login\n\n> {% client.global.set("token", response.body.token) %}';
  const requests = Array.from({ length: count - 2 }, (_, n) => SHAPES[n % SHAPES.length](n));
  return ['@base = {{host}}/v1', login, ...requests, '### Being typed\nGET {{bas}}'].join('\n\n');
}

/** Bundled as it ships, since the TypeScript loader wraps every function and import. */
async function loadBundled(folder) {
  const modules = [
    'language/analysis',
    'language/problems/problems',
    'language/project',
    'prepare/settings',
    'syntax/parser',
  ];
  const outfile = path.join(folder, 'language.mjs');
  await build({
    stdin: { contents: modules.map((name) => `export * from './src/${name}';`).join(''), resolveDir: projectRoot },
    bundle: true,
    platform: 'node',
    format: 'esm',
    mainFields: ['module', 'main'],
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
    outfile,
  });
  return import(pathToFileURL(outfile).href);
}

const root = scratchFolder();
const { analyse, findProblems, parse, Project, readSettings, reparse } = await loadBundled(root);
const file = path.join(root, 'large.http');
fs.writeFileSync(path.join(root, 'http-client.env.json'), '{"dev": {"host": "http://localhost"}}');
const project = new Project({
  workspaceOf: () => ({ root, trusted: true, settings: readSettings(() => undefined), processVariables: {} }),
  unsavedText: () => undefined,
  requestFiles: async () => [file],
});

const text = fileOf(REQUESTS);

async function check(document) {
  const problems = await findProblems(await analyse(project, file, document, { environment: 'dev' }));
  assert.deepEqual([document.requests.length, ...problems.map(({ subject }) => subject)], [REQUESTS, 'bas']);
}

/** Types one more character each round into the URL of a request, as far down the file as `share` says. */
function typingAt(share) {
  let document = parse(text);
  return () => {
    const { end } = document.requests[Math.floor((REQUESTS - 1) * share)].requestLine;
    // Flat, as the text of an editor is.
    const edited = Buffer.from(`${document.text.slice(0, end)}s${document.text.slice(end)}`).toString();
    return timeCall(() => check((document = reparse(edited, document))));
  };
}

const keystrokes = {
  'a key at the top': typingAt(0),
  'a key in the middle': typingAt(0.5),
  'a key at the end': typingAt(1),
};
const results = await compare({ ...keystrokes, 'opening the file': () => timeCall(() => check(parse(text))) }, 31);
printResults(`Parsing and problems: ${REQUESTS} requests, ${Math.round(text.length / 1000)} KB`, results);
for (const place of Object.keys(keystrokes)) checkTarget(place, results[place].ms, LIMIT_MS, ' ms');

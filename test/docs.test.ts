import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { parse as parseJsonc, type ParseError } from 'jsonc-parser';
import { parse as parseYaml } from 'yaml';
import manifest from '../package.json';
import { parseAssertion } from '../src/checks/assertion';
import { parse } from '../src/syntax/parser';
import { disagreements } from './grammar/agreement';
import { loadTokenizer, type Tokenizer } from './grammar/tokenizer';

const root = path.join(__dirname, '..');
const FENCE = /^([ \t]*)(`{3,})(\w*)[^\n]*\n([^]*?)^\1\2$/gm;

const read = (file: string) => fs.readFileSync(path.join(root, file), 'utf8');
const filesIn = (folder: string, extension: string) =>
  fs.readdirSync(path.join(root, folder)).flatMap((name) => (name.endsWith(extension) ? path.join(folder, name) : []));
const pages = ['.', 'docs', 'media/walkthrough'].flatMap((folder) => filesIn(folder, '.md'));

function examplesIn(page: string) {
  const markdown = read(page);
  return [...markdown.matchAll(FENCE)].map(({ 1: indent, 3: language, 4: code, index }) => ({
    place: `${page}:${markdown.slice(0, index).split('\n').length}`,
    language,
    code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

function headingAnchors(page: string) {
  const headings =
    read(page)
      .replace(FENCE, '')
      .match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe('the documentation', () => {
  let tokenize: Tokenizer;
  before(async () => (tokenize = await loadTokenizer()));

  function checkRequests(code: string) {
    const { problems, requests, variables, runs } = parse(code);
    const assertions = requests.flatMap((request) => request.assertions).map(({ text }) => parseAssertion(text));
    assert.deepEqual(problems, []);
    assert.deepEqual(
      assertions.filter((assertion) => 'problem' in assertion),
      [],
    );
    assert.ok(requests.length + variables.length + runs.length > 0, 'The example holds nothing.');
    assert.deepEqual(disagreements(tokenize, code), []);
  }

  function checkJson(code: string) {
    const errors: ParseError[] = [];
    parseJsonc(code, errors);
    assert.deepEqual(errors, []);
  }

  const checks = { http: checkRequests, json: checkJson, jsonc: checkJson, yaml: parseYaml };
  for (const { place, language, code } of pages.flatMap(examplesIn)) {
    if (language in checks) it(`has a valid ${language} example at ${place}`, () => void checks[language](code));
  }

  for (const file of filesIn('examples', '.http')) it(`has no problem in ${file}`, () => checkRequests(read(file)));

  it('links only to files and headings that exist', () => {
    const broken = pages.flatMap((page) => {
      const prose = read(page)
        .replace(FENCE, '')
        .replace(/`[^`\n]*`/g, '');
      return [...prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
        const target = file ? path.join(path.dirname(page), file) : page;
        const exists = fs.existsSync(path.join(root, target)) && (!anchor || headingAnchors(target).includes(anchor));
        return exists ? [] : `${page}: ${link}`;
      });
    });
    assert.deepEqual(broken, []);
  });

  it('names only settings and commands that exist', () => {
    const { commands, configuration } = manifest.contributes;
    const known = [...commands.map(({ command }) => command), ...Object.keys(configuration.properties), 'reqline.vsix'];
    const unknown = pages.flatMap((page) =>
      (read(page).match(/(?<=[`"])reqline\.[\w.]*\w(?=[`"])/g) ?? []).flatMap((name) =>
        known.includes(name) ? [] : `${page}: ${name}`,
      ),
    );
    assert.deepEqual(unknown, []);
  });
});

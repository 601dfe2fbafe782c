// An ESLint rule. The `no-cycle` of eslint-plugin-import passes over imports of types, which count here.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const ENDINGS = ['.ts', '.tsx', '/index.ts', '/index.tsx', ''];

/** By file. An editor keeps ESLint running, so an entry holds only until its file changes. */
const importsOnDisk = new Map();

function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  const isImportCall = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isImportCall ? node.arguments[0] : undefined;
}

function resolve(importer, specifier) {
  const base = path.resolve(path.dirname(importer), specifier.replace(/\.js$/, ''));
  const candidates = ENDINGS.map((ending) => path.normalize(base + ending));
  return candidates.find((file) => /\.tsx?$/.test(file) && fs.existsSync(file));
}

function importsIn(file, text) {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const imports = [];
  const visit = (node) => {
    const specifier = specifierOf(node);
    const isRelative = specifier && ts.isStringLiteralLike(specifier) && specifier.text.startsWith('.');
    const target = isRelative && resolve(file, specifier.text);
    if (target) imports.push({ target, offset: specifier.getStart(source) });
    ts.forEachChild(node, visit);
  };
  visit(source);
  return imports;
}

function importsOf(file) {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats) return [];
  const stamp = `${stats.mtimeMs} ${stats.size}`;
  if (importsOnDisk.get(file)?.stamp !== stamp) {
    importsOnDisk.set(file, { stamp, imports: importsIn(file, fs.readFileSync(file, 'utf8')) });
  }
  return importsOnDisk.get(file).imports;
}

/** The shortest chain of imports from one file to another. `harmless` gathers the files that have none. */
function chainBetween(start, goal, harmless) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    if (harmless.has(file)) continue;
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  for (const file of chains.keys()) harmless.add(file);
  return undefined;
}

export const noImportCycles = {
  meta: {
    type: 'problem',
    schema: [],
    messages: { cycle: 'Import cycle: {{chain}}. Move what they share into a file below them.' },
  },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      const harmless = new Set();
      for (const { target, offset } of importsIn(filename, sourceCode.text)) {
        const chain = chainBetween(target, filename, harmless);
        if (!chain) continue;
        const names = [filename, ...chain].map((file) => path.relative(path.dirname(filename), file));
        const data = { chain: names.join(' → ') };
        context.report({ loc: sourceCode.getLocFromIndex(offset), messageId: 'cycle', data });
      }
    },
  }),
};

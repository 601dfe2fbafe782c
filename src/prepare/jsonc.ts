import path from 'node:path';
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { LineIndex } from '../syntax/lines';
import { FileError } from './errors';

/** Parses JSON that may have comments and trailing commas. An empty file has no tree. `linesBefore` is for a part of a file. */
export function parseJsonc(text: string, file: string, linesBefore = 0): Node | undefined {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    // Pasted text has non-breaking spaces. Strings keep theirs, since `jsonOf` cuts values from the text itself.
    tree = parseTree(text.replaceAll('\u00a0', ' '), errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (cause) {
    throw new FileError(`${path.basename(file)} nests too deeply to be read.`, { location: { file, line: 1 }, cause });
  }
  const [error] = errors;
  if (!error) return tree;
  const position = new LineIndex(text).positionAt(error.offset);
  const line = linesBefore + position.line;
  const reason = printParseErrorCode(error.error)
    .replace(/(?<=.)[A-Z]/g, ' $&')
    .toLowerCase();
  throw new FileError(`${path.basename(file)} is not valid JSON at line ${line + 1}: ${reason}.`, {
    location: { file, line: line + 1, column: position.character + 1 },
  });
}

/** The members of an object node, as pairs of key and value. */
export function membersOf(node: Node | undefined): [key: Node, value: Node][] {
  if (node?.type !== 'object') return [];
  return (node.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [[key, value] satisfies [Node, Node]] : [],
  );
}

/** Plain JSON for a node, with each number exactly as it is written. */
export function jsonOf(node: Node, text: string): string {
  if (node.type === 'array') return `[${(node.children ?? []).map((child) => jsonOf(child, text)).join(',')}]`;
  if (node.type !== 'object') return text.slice(node.offset, node.offset + node.length);
  return `{${membersOf(node)
    .map(([key, value]) => `${jsonOf(key, text)}:${jsonOf(value, text)}`)
    .join(',')}}`;
}

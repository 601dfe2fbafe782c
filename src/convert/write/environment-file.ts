import fs from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { findNodeAtLocation, getNodeValue, type Node, type ParseError, parseTree } from 'jsonc-parser';
import { codeOf } from '../../errors';
import type { EnvironmentEntry } from './environments';

/** Values to add, by key. A map among them is an object to merge. */
type Additions = Map<string, unknown>;

interface Insertion {
  readonly offset: number;
  readonly text: string;
}

/** An environment file that an import adds to. Text is only ever inserted: every value and comment stays. */
export class EnvironmentFile {
  private readonly root: Node | undefined;

  private constructor(
    readonly path: string,
    /** `undefined` if there is no such file. */
    readonly text: string | undefined,
  ) {
    const errors: ParseError[] = [];
    const root = parseTree((text ?? '{}').replace(/^\ufeff/, ' '), errors, { allowTrailingComma: true });
    this.root = errors.length === 0 && root?.type === 'object' ? root : undefined;
  }

  static async open(path: string): Promise<EnvironmentFile> {
    try {
      // A link could lead out of the folder, and other encodings would not survive; both count as broken.
      const bytes = (await fs.lstat(path)).isFile() ? await fs.readFile(path) : Buffer.alloc(0);
      return new EnvironmentFile(path, Buffer.from(bytes.toString()).equals(bytes) ? bytes.toString() : '');
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return new EnvironmentFile(path, undefined);
      throw error;
    }
  }

  get isBroken(): boolean {
    return this.root === undefined;
  }

  /** Whether some environment gives the variable a value. */
  sets(name: string): boolean {
    return (this.root?.children ?? []).some(({ children }) => {
      const node = children?.[1] && findNodeAtLocation(children[1], [name]);
      return node !== undefined && node.value !== '';
    });
  }

  /** What the file says in the entry's place. */
  compare({ environment, keys, value }: EnvironmentEntry): 'absent' | 'same' | 'different' {
    let node = this.root;
    for (const key of [environment, ...keys]) {
      if (node && node.type !== 'object') return 'different';
      node = node && findNodeAtLocation(node, [key]);
    }
    if (!node) return 'absent';
    if (keys.length === 0) return node.type === 'object' ? 'same' : 'different';
    // An empty value is only a blank to fill in.
    return value === '' || isDeepStrictEqual(JSON.parse(JSON.stringify(getNodeValue(node))), value)
      ? 'same'
      : 'different';
  }

  /** The text with the entries added, all of which must be absent. */
  with(entries: readonly EnvironmentEntry[]): string {
    const additions: Additions = new Map();
    for (const { environment, keys, value } of entries) {
      let level = additions;
      for (const key of [environment, ...keys].slice(0, keys.length || 1)) {
        if (!level.has(key)) level.set(key, new Map());
        level = level.get(key) as Additions;
      }
      if (keys.length > 0) level.set(keys.at(-1) ?? '', value);
    }
    if (this.text === undefined || !this.root) return `${jsonOf(additions, '  ')}\n`;
    const indent = /^[ \t]+(?=")/m.exec(this.text)?.[0] ?? '  ';
    const lineEnd = this.text.includes('\r\n') ? '\r\n' : '\n';
    let text = this.text;
    const insertions = insertionsInto(this.text, this.root, additions, indent, '');
    for (const insertion of insertions.reverse().sort((a, b) => b.offset - a.offset)) {
      text = text.slice(0, insertion.offset) + insertion.text.replaceAll('\n', lineEnd) + text.slice(insertion.offset);
    }
    return text;
  }
}

function jsonOf(value: unknown, indent: string): string {
  return JSON.stringify(
    value,
    (_key, member: unknown) => (member instanceof Map ? (Object.fromEntries(member) as unknown) : member),
    indent,
  );
}

function insertionsInto(text: string, object: Node, additions: Additions, indent: string, margin: string): Insertion[] {
  const insertions: Insertion[] = [];
  const members: string[] = [];
  for (const [key, value] of additions) {
    const existing = findNodeAtLocation(object, [key]);
    if (existing) insertions.push(...insertionsInto(text, existing, value as Additions, indent, margin + indent));
    else members.push(`\n${JSON.stringify(key)}: ${jsonOf(value, indent)}`.replaceAll('\n', `\n${margin}${indent}`));
  }
  if (members.length === 0) return insertions;
  const last = object.children?.at(-1);
  if (!last) return [...insertions, { offset: object.offset + 1, text: `${members.join(',')}\n${margin}` }];
  const end = last.offset + last.length;
  // A comment at the end of the last member's line stays with that member.
  const comment = /^[ \t]*\/\/[^\r\n]*/.exec(text.slice(end, object.offset + object.length))?.[0] ?? '';
  return [...insertions, { offset: end, text: ',' }, { offset: end + comment.length, text: members.join(',') }];
}

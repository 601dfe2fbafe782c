/**
 * A radix tree of the secrets' bytes, so that neither adding one nor looking for all of them costs more as they grow in
 * number. A place in it is a branch and a depth: that many bytes have been read, and the branch holds the last of them.
 */
export interface Branch {
  /** A secret that passes through this branch, with one character for each byte. */
  readonly bytes: string;
  /** The depth at which the branch ends. */
  readonly end: number;
  endsSecret: boolean;
  children?: Map<number, Branch>;
}

/** The root. */
export interface SecretTree extends Branch {
  /** Marks the characters with which some spelling of a secret may start, so that most text is passed quickly. */
  readonly starts: Uint8Array;
}

const [SPACE, PLUS] = [0x20, 0x2b];
/** The mark that all characters from this one on share. */
const WIDE = 0x100;
const STARTS_OF_ANY_SECRET = new Uint8Array(WIDE + 1);
for (const character of '%&\\+\r') STARTS_OF_ANY_SECRET[character.charCodeAt(0)] = 1;

export function emptyTree(): SecretTree {
  return { bytes: '', end: 0, endsSecret: false, starts: STARTS_OF_ANY_SECRET.slice() };
}

/** The first place from `from` on where a secret may start, or the text's length. */
export function nextStart(trees: readonly SecretTree[], text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    const mark = Math.min(text.charCodeAt(at), WIDE);
    for (let index = 0; index < trees.length; index++) if (trees[index]?.starts[mark]) return at;
  }
  return text.length;
}

/** A form spells a space as `+`, and a server reads a `+` as a space, so the tree does not tell them apart. */
export function treeBytes(bytes: Buffer): string {
  return bytes.toString('latin1').replaceAll('+', ' ');
}

export function insert(tree: SecretTree, bytes: string): void {
  if (bytes.charCodeAt(0) > 0x7f) tree.starts.fill(1, 0x80);
  else tree.starts[bytes.charCodeAt(0)] = 1;
  let parent: Branch = tree;
  while (parent.end < bytes.length) {
    const first = bytes.charCodeAt(parent.end);
    let child = parent.children?.get(first) ?? { bytes, end: bytes.length, endsSecret: false };
    let shared = parent.end;
    while (shared < child.end && child.bytes.charCodeAt(shared) === bytes.charCodeAt(shared)) shared++;
    if (shared < child.end) {
      const children = new Map([[child.bytes.charCodeAt(shared), child]]);
      child = { bytes: child.bytes, end: shared, endsSecret: false, children };
    }
    (parent.children ??= new Map()).set(first, child);
    parent = child;
  }
  parent.endsSecret = true;
}

/** The branch of the place one byte deeper, if any secret goes on with that byte. */
export function follow(branch: Branch, depth: number, byte: number): Branch | undefined {
  const wanted = byte === PLUS ? SPACE : byte;
  if (depth === branch.end) return branch.children?.get(wanted);
  return branch.bytes.charCodeAt(depth) === wanted ? branch : undefined;
}

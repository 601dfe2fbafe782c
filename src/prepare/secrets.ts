import { percentDecode } from '../percent-decode';
import { SHORTEST_SECRET } from './masking/cut-secret';
import { Masker } from './masking/masker';
import { endOfSecretAt } from './masking/match';
import { emptyTree, insert, type SecretTree, treeBytes } from './masking/secret-tree';

export const MASK = '••••••';

/** The secret values that a session has met, so that whatever is shown or stored can be masked. */
export class Secrets {
  private readonly own = emptyTree();
  private readonly trees: readonly SecretTree[];

  /** Knows all that `outer` does, and adds nothing to it. */
  constructor(outer?: Secrets) {
    this.trees = [this.own, ...(outer?.trees ?? [])];
  }

  get isEmpty(): boolean {
    return this.trees.every(({ children }) => !children);
  }

  /** It is then found in any mixture of percent escapes, JSON escapes and XML entities. */
  add(value: string): void {
    // A header loses the white space around its value.
    const trimmed = value.trim();
    if (trimmed.length < SHORTEST_SECRET) return;
    const bytes = Buffer.from(trimmed);
    insert(this.own, treeBytes(bytes));
    // Many servers read a header as Latin-1, and echo that.
    if (bytes.length > trimmed.length) insert(this.own, treeBytes(Buffer.from(bytes.toString('latin1'))));
    // Escapes that the value itself holds go into a URL as they are, and a server echoes what they stand for.
    const decoded = trimmed.includes('%') && percentDecode(trimmed);
    if (decoded && decoded.toString().trim().length >= SHORTEST_SECRET) insert(this.own, treeBytes(decoded));
  }

  /** Only a whole secret counts, because this decides what is sent or offered. */
  isIn(text: string): boolean {
    if (this.isEmpty) return false;
    const search = { text, isWhole: true, findsCutSecrets: false };
    for (const tree of this.trees) {
      for (let at = 0; at < text.length; at++) if (endOfSecretAt(tree, search, at)) return true;
    }
    return false;
  }

  /** Also hides the start of a secret that was cut short. */
  mask(text: string): string {
    return this.isEmpty ? text : this.masker(MASK).end(text);
  }

  masker(mask: string): Masker {
    return new Masker(this.trees, mask);
  }
}

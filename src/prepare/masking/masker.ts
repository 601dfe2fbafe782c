import { LONG_START } from './cut-secret';
import { endOfSecretAt } from './match';
import { nextStart, type SecretTree } from './secret-tree';

/** Masks one text that may come in pieces. Where they are parted makes no difference to the result. */
export class Masker {
  private held = '';
  /** How much of what is held lies under a mask that was already given out. */
  private covered = 0;

  constructor(
    private readonly trees: readonly SecretTree[],
    private readonly mask: string,
  ) {}

  /** Holds back only what may be the start of a secret, until the next piece tells. */
  push(piece: string): string {
    return this.take(this.held + piece, false);
  }

  end(piece = ''): string {
    return this.take(this.held + piece, true);
  }

  private take(text: string, isWhole: boolean): string {
    const search = { text, isWhole, findsCutSecrets: true };
    let masked = '';
    let { covered } = this;
    let at = 0;
    // Also looks under a mask, since a secret may start inside another and reach beyond it.
    scan: while ((at = nextStart(this.trees, text, at)) < text.length) {
      let end = 0;
      for (const tree of this.trees) {
        const found = endOfSecretAt(tree, search, at);
        if (found === undefined) break scan;
        if (found > end) end = found;
      }
      const isUnderMask = at < covered;
      if (end > 0 && !isUnderMask) masked += text.slice(covered, at) + this.mask;
      if (end > covered) covered = end;
      // A long secret that repeats itself would otherwise be read again from each of its characters.
      at = isUnderMask && end - at > LONG_START ? end - LONG_START / 2 : at + 1;
    }
    this.held = text.slice(at);
    this.covered = Math.max(covered - at, 0);
    return masked + text.slice(covered, at);
  }
}

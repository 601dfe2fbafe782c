import * as vscode from 'vscode';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import { holdsRequests } from './documents';

/** Where a request line was in one version of a document. */
export interface Anchor {
  readonly uri: vscode.Uri;
  readonly version: number;
  readonly offset: number;
  readonly key: string;
}

interface Edit {
  readonly version: number;
  readonly changes: readonly { readonly offset: number; readonly removed: number; readonly inserted: number }[];
}

const EDITS_KEPT = 1000;

export function anchorOf({ uri, version }: vscode.TextDocument, { requestLine, key }: RequestNode): Anchor {
  return { uri, version, offset: requestLine.start, key };
}

/** Follows request lines through edits, since a lens may be clicked before it has caught up with the text. */
export class Anchors implements vscode.Disposable {
  private readonly edits = new WeakMap<vscode.TextDocument, Edit[]>();
  private readonly listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (!holdsRequests(document) || contentChanges.length === 0) return;
    const changes = contentChanges.map(({ rangeOffset, rangeLength, text }) => ({
      offset: rangeOffset,
      removed: rangeLength,
      inserted: text.length,
    }));
    const edits = this.edits.get(document) ?? [];
    if (edits.push({ version: document.version, changes }) > EDITS_KEPT) edits.shift();
    this.edits.set(document, edits);
  });

  /** By its place; where the edits replaced that place, by its key. */
  find(anchor: Anchor, document: vscode.TextDocument, { requests }: HttpDocument): RequestNode | undefined {
    const offset = this.follow(anchor, document);
    const there = requests.find(
      ({ requestLine }) => offset !== undefined && requestLine.start <= offset && offset <= requestLine.end,
    );
    // A document that was closed and opened again counts its versions anew.
    const isTrusted = there && (there.key === anchor.key || anchor.version < document.version);
    return isTrusted ? there : requests.find(({ key }) => key === anchor.key);
  }

  dispose(): void {
    this.listener.dispose();
  }

  private follow(anchor: Anchor, document: vscode.TextDocument): number | undefined {
    const edits = (this.edits.get(document) ?? []).filter(({ version }) => version > anchor.version);
    if (edits.length !== document.version - anchor.version) return undefined;
    let { offset } = anchor;
    for (const change of edits.flatMap(({ changes }) => changes)) {
      if (change.offset + change.removed <= offset) offset += change.inserted - change.removed;
      else if (change.offset <= offset) return undefined;
    }
    return offset;
  }
}

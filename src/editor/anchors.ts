import * as vscode from 'vscode';
import type { RunTarget } from '../run/options';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import { holdsRequests, type Documents } from './documents';
import type { RequestIds } from './results/request-ids';

/** What a lens, a row or the panel passes to a command. */
export interface RequestRef {
  readonly uri: vscode.Uri;
  readonly requestId: string;
  /** Where its request line was in one version of the document. */
  readonly place?: { readonly version: number; readonly offset: number };
}

export interface FoundRequest {
  readonly text: vscode.TextDocument;
  readonly request: RequestNode;
  readonly target: RunTarget & { readonly document: HttpDocument };
}

interface Edit {
  readonly version: number;
  readonly changes: readonly { readonly offset: number; readonly removed: number; readonly inserted: number }[];
}

const EDITS_KEPT = 1000;

export function isRequestRef(argument: unknown): argument is RequestRef {
  return typeof argument === 'object' && argument !== null && 'requestId' in argument;
}

/** Finds a request again after edits, since a lens may be clicked before it has caught up with the text. */
export class Anchors implements vscode.Disposable {
  private readonly edits = new WeakMap<vscode.TextDocument, Edit[]>();
  private active = vscode.window.activeTextEditor?.document;
  private readonly listeners = [
    vscode.workspace.onDidChangeTextDocument((event) => this.noteEdit(event)),
    vscode.window.onDidChangeActiveTextEditor((editor) => this.noteSwitch(editor?.document)),
  ];

  constructor(
    private readonly documents: Documents,
    private readonly ids: RequestIds,
  ) {}

  /** `document` is the present parse of the text. */
  refTo({ uri, version }: vscode.TextDocument, document: HttpDocument, request: RequestNode): RequestRef {
    const requestId = this.ids.idOf(this.documents.fileOf(uri), document, request);
    return { uri, requestId, place: { version, offset: request.requestLine.start } };
  }

  /** By its id; or by its place, since a request without a name gets a new id with a new URL. */
  async find({ uri, requestId, place }: RequestRef): Promise<FoundRequest | undefined> {
    const file = this.ids.fileOf(requestId) ?? this.documents.fileOf(uri);
    const text = await openIfThere(this.documents.uriOf(file));
    if (!text) return undefined;
    const document = this.documents.parse(text);
    const offset = place && text.uri.toString() === uri.toString() ? this.follow(place, text) : undefined;
    const isThere = ({ requestLine: { start, end } }: RequestNode): boolean =>
      offset !== undefined && start <= offset && offset <= end;
    const request = this.ids.find(file, document, requestId) ?? document.requests.find(isThere);
    return request && { text, request, target: { file, document, select: (other) => other === request } };
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  private noteEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!holdsRequests(document) || contentChanges.length === 0) return;
    const changes = contentChanges.map(({ rangeOffset, rangeLength, text }) => ({
      offset: rangeOffset,
      removed: rangeLength,
      inserted: text.length,
    }));
    const edits = this.edits.get(document) ?? [];
    if (edits.push({ version: document.version, changes }) > EDITS_KEPT) edits.shift();
    this.edits.set(document, edits);
  }

  /** A request that is cut from one file is known in the next only if both were seen between the cut and the paste. */
  private noteSwitch(next: vscode.TextDocument | undefined): void {
    for (const text of [this.active, next])
      if (text?.languageId === 'http' && holdsRequests(text) && !text.isClosed)
        this.ids.idsIn(this.documents.fileOf(text.uri), this.documents.parse(text));
    this.active = next;
  }

  private follow(place: NonNullable<RequestRef['place']>, document: vscode.TextDocument): number | undefined {
    const edits = (this.edits.get(document) ?? []).filter(({ version }) => version > place.version);
    // A document that was closed and opened again counts its versions anew.
    if (edits.length === 0 || edits.length !== document.version - place.version) return undefined;
    let { offset } = place;
    for (const change of edits.flatMap(({ changes }) => changes)) {
      if (change.offset + change.removed <= offset) offset += change.inserted - change.removed;
      else if (change.offset <= offset) return undefined;
    }
    return offset;
  }
}

/** Opening an untitled document that was closed would make a new, empty one. */
export async function openIfThere(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  if (open || uri.scheme !== 'file') return open;
  return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}

import * as vscode from 'vscode';
import type { Remedy } from '../errors';
import type { Attempt, RequestSource, RunEvent } from '../run/events';
import type { RunSummary, RunTarget } from '../run/options';
import type { Session } from '../run/session';
import { parse } from '../syntax/parser';
import { anchorOf, type Anchor, type Anchors } from './anchors';
import type { RequestStatus, Sender, SendOptions, Services } from './services';

type Dependencies = Pick<Services, 'context' | 'documents' | 'environments'> & { readonly anchors: Anchors };

/** Runs the engine for the editor, and knows what is in flight. */
export class EditorSender implements Sender {
  private readonly events = new vscode.EventEmitter<RunEvent>();
  private readonly shownEvents = new vscode.EventEmitter<RunEvent>();
  private readonly statusChanges = new vscode.EventEmitter<string>();
  readonly onEvent = this.events.event;
  /** The events of the sends that the response panel follows. */
  readonly onShownEvent = this.shownEvents.event;
  readonly onDidChangeStatus = this.statusChanges.event;
  /** The request that the user last asked for. */
  lastSource?: RequestSource;
  startedSession: Promise<Session> | undefined;
  private readonly controllers = new Map<Attempt, AbortController>();
  private readonly statuses = new Map<string, RequestStatus>();
  /** For each attempt that waits on a stream, what takes the offer to stop it away. */
  private readonly offers = new Map<Attempt, () => void>();
  private readonly places = new WeakMap<RequestSource, Anchor>();

  constructor(private readonly services: Dependencies) {
    services.context.subscriptions.push(this.events, this.shownEvents, this.statusChanges);
  }

  /** Oldest first. */
  get inFlight(): Attempt[] {
    return [...this.controllers.keys()];
  }

  session(): Promise<Session> {
    const { context, documents } = this.services;
    return (this.startedSession ??= import('./engine').then(({ createSession }) => createSession(context, documents)));
  }

  async send(targets: readonly RunTarget[], options: SendOptions = {}, anchor?: Anchor): Promise<void> {
    const controller = new AbortController();
    const parts = options.environment
      ? [{ environment: options.environment.name, targets }]
      : this.services.environments.split(targets);
    for (const part of parts) {
      const { cancelled } = await this.sendIn(part.environment, part.targets, options, controller, anchor);
      if (cancelled > 0) return;
    }
  }

  private async sendIn(
    environment: string | undefined,
    targets: readonly RunTarget[],
    options: SendOptions,
    controller: AbortController,
    anchor: Anchor | undefined,
  ): Promise<RunSummary> {
    const isShown = options.show !== false;
    const isPickedByHand = isShown && targets.every(({ select }) => select !== undefined);
    return (await this.session()).run(targets, {
      signal: options.signal ? AbortSignal.any([controller.signal, options.signal]) : controller.signal,
      environment,
      saveTo: options.saveTo,
      includeDisabled: isPickedByHand,
      keepSocketsOpen: isPickedByHand,
      offersStop: true,
      listener: (event) => {
        const { source, isPrerequisite } = event.attempt;
        if (event.type === 'start' && isShown && !isPrerequisite && source.method !== '') {
          this.lastSource = source;
          if (anchor) this.places.set(source, anchor);
        }
        if (event.type === 'waiting' && event.stop) this.offerStop(event.attempt, event.stop);
        this.track(event, controller);
        if (isShown) this.shownEvents.fire(event);
        this.events.fire(event);
        return options.listener?.(event);
      },
    });
  }

  /** Sends the request that the anchor was made for, as its document has it now. False if it is gone. */
  async sendAt(anchor: Anchor, options?: SendOptions): Promise<boolean> {
    const { documents, anchors } = this.services;
    const text = await vscode.workspace.openTextDocument(anchor.uri);
    const document = documents.parse(text);
    const request = anchors.find(anchor, text, document);
    if (!request) return false;
    await this.send(
      [{ file: documents.fileOf(text.uri), document, select: (other) => other === request }],
      options,
      anchorOf(text, request),
    );
    return true;
  }

  async sendAgain(source: RequestSource, options?: SendOptions): Promise<void> {
    const { documents } = this.services;
    const uri = documents.uriOf(source.file);
    const text = await openIfThere(uri);
    if (source.method === '')
      return this.send([{ file: source.file, document: text && documents.parse(text) }], options);
    const { checkSendable, findRecorded } = await import('../history/recorded-request');
    let anchor = this.places.get(source);
    const recorded = text && !anchor ? findRecorded(documents.parse(text), source) : undefined;
    if (text && recorded) anchor = anchorOf(text, recorded);
    if (text && anchor && (await this.sendAt(anchor, options))) return;
    checkSendable(source);
    // Below the file's text, the request still sees the file's variables and named requests.
    const document = parse(`${text ? documents.parse(text).text : ''}\n###\n${source.text}`);
    await this.send(
      [{ file: source.file, document, select: (request) => request === document.requests.at(-1) }],
      options,
    );
  }

  cancel(attempt: Attempt): void {
    this.controllers.get(attempt)?.abort();
  }

  async applyRemedy(remedy: Remedy, attempt: Attempt): Promise<void> {
    await (await import('./remedies')).applyRemedy(remedy, attempt, { ...this.services, sender: this });
  }

  statusOf(file: string, key: string): RequestStatus | undefined {
    if (this.inFlight.some(({ source }) => source.file === file && source.key === key)) return { state: 'sending' };
    return this.statuses.get(statusKey(this.services.environments.of(file), file, key));
  }

  async dispose(): Promise<void> {
    for (const controller of this.controllers.values()) controller.abort();
    await (await this.startedSession)?.dispose();
  }

  private offerStop(attempt: Attempt, stop: () => void): void {
    // A retry waits anew.
    if (this.offers.has(attempt)) return;
    const finished = new Promise<void>((resolve) => this.offers.set(attempt, resolve));
    void import('./stream-offer').then(({ offerStop }) => offerStop(attempt, stop, finished));
  }

  private track(event: RunEvent, controller: AbortController): void {
    const { attempt } = event;
    const { file, key } = attempt.source;
    if (event.type === 'start') {
      this.controllers.set(attempt, controller);
    } else if (event.type === 'finish') {
      const { outcome, response, durationMs } = event.result;
      this.controllers.delete(attempt);
      this.offers.get(attempt)?.();
      this.offers.delete(attempt);
      this.statuses.set(statusKey(attempt.environment, file, key), {
        state: outcome,
        status: response?.status,
        statusText: response?.statusText,
        durationMs,
      });
    } else {
      return;
    }
    this.statusChanges.fire(file);
  }
}

function statusKey(environment: string | undefined, file: string, key: string): string {
  return `${environment ?? ''}\n${file}\n${key}`;
}

/** Opening an untitled document that was closed would make a new, empty one. */
async function openIfThere(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  if (open || uri.scheme !== 'file') return open;
  return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}

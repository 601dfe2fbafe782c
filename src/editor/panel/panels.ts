import * as vscode from 'vscode';
import { ViewWorker } from '../../view/view-worker';
import type { PanelCommand, ShownEntry, ToHost } from '../../panel/messages';
import type { RequestResult } from '../../run/events';
import { recordOf } from '../../history/record-name';
import { showFailure } from '../commands';
import type { ExchangeEvent } from '../services';
import { ExchangeState } from './exchange-state';
import { Follower } from './follower';
import { serve } from './panel-requests';
import { PlainViewer } from './plain-viewer';
import { SECTION, usesPlainEditor } from './preferences';
import type { PanelServices } from './panel-services';
import type { ResponseEditors } from './response-editors';
import { ResponsePanel, type PanelOwner } from './response-panel';
import { VIEW_TYPE } from './view-type';
import { nextColumn } from '../columns';

/** Every response on show: the one panel that is reused, those that are pinned, and plain editors. */
export class Panels implements PanelOwner, vscode.Disposable {
  readonly dist: vscode.Uri;
  readonly worker = new ViewWorker();
  /** The one that was last looked at or written to comes first. */
  private panels: ResponsePanel[] = [];
  private readonly plainViewer: PlainViewer;
  private editors: Promise<ResponseEditors> | undefined;
  /** From the clock, so that nothing a webview remembers from before a restart is taken for the present. */
  private lastId = Date.now();
  /** What the reused panel showed before a request that may yet be called off. */
  private displaced: { by: ExchangeState; state?: ExchangeState; release?: () => void } | undefined;
  private readonly follower = new Follower({
    prepare: () => this.prepare(),
    show: (state, isNewRun) => this.show(state, isNewRun),
    update: (state) => this.update(state),
    withdraw: (state) => this.withdraw(state),
    isAsking: () => this.services.sender.isAsking,
  });

  constructor(private readonly services: PanelServices) {
    this.dist = vscode.Uri.joinPath(services.context.extensionUri, 'dist');
    this.plainViewer = new PlainViewer(services.sender, () => this.loadEditors());
    services.context.subscriptions.push(
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(SECTION)) for (const panel of this.panels) panel.refresh();
      }),
    );
  }

  follow({ type, state, isShown }: ExchangeEvent): void {
    if (isShown) this.follower.follow(type, state);
    else this.update(state);
  }

  showOne(shown: ExchangeState | RequestResult): void {
    const state = shown instanceof ExchangeState ? shown : ExchangeState.of(shown);
    const record = recordOf(state.attempt);
    const holder = this.panels.find((panel) => panel.state && recordOf(panel.state.attempt) === record);
    // Showing what is on screen changes nothing, and a run that is being followed goes on.
    if (holder?.view.visible) return this.putFirst(holder);
    // It comes by itself, once no prompt is open.
    if (!holder && !state.wasSent && !state.result && !state.attempt.isPrerequisite && this.follower.follows(state))
      return;
    this.follower.stopFollowing();
    if (holder) holder.view.reveal(columnBesideEditor(holder.view.viewColumn), true);
    else this.show(state, true);
  }

  current(): ExchangeState | undefined {
    return this.currentPanel()?.state ?? this.plainViewer.state;
  }

  /** A webview from before a reload gets its response back from the history. */
  async restore(view: vscode.WebviewPanel, shown: ShownEntry | undefined): Promise<void> {
    const isPinned = shown?.isPinned === true;
    if (!isPinned && this.panels.some((panel) => !panel.isPinned)) return void view.dispose();
    const panel = this.adopt(view);
    panel.isPinned = isPinned;
    if (!shown) return;
    const result = await (await this.services.records.load()).resultOf(shown.record).catch(() => undefined);
    if (panel.state || !this.panels.includes(panel)) return;
    if (result) return panel.show(ExchangeState.of(result));
    if (!isPinned) return;
    view.dispose();
    void vscode.window.showInformationMessage('A pinned response was closed, since the history does not hold it.');
  }

  focus(target: 'content' | 'find'): void {
    (this.panels[0] ?? this.reusablePanel()).focus(target);
  }

  async run(command: PanelCommand, panel = this.currentPanel()): Promise<void> {
    const state = panel?.state ?? this.plainViewer.state;
    if (!state) return void vscode.window.showInformationMessage('There is no response yet. Send a request first.');
    const release = state.hold();
    await this.runOn(command, state, panel).catch(showFailure).finally(release);
  }

  nextId(): number {
    return ++this.lastId;
  }

  receive(panel: ResponsePanel, message: Exclude<ToHost, { type: 'ready' }>): void {
    if (message.type !== 'command') return void serve(this.services, panel, message).catch(showFailure);
    this.putFirst(panel);
    void this.run(message.command, panel);
  }

  dispose(): void {
    this.follower.stopFollowing();
    this.plainViewer.clear();
    this.displaced?.release?.();
    for (const panel of this.panels) panel.dispose();
    this.worker.stop();
  }

  private async runOn(command: PanelCommand, state: ExchangeState, panel: ResponsePanel | undefined): Promise<void> {
    const { sender } = this.services;
    const { attempt, response, asked } = state;
    if (command === 'pin') this.togglePin(panel);
    else if (command === 'sendAgain') await sender.sendAgain(asked.source, { environment: environmentOf(state) });
    else if (command === 'cancel' && response?.channel) response.channel.close();
    else if (command === 'cancel') sender.cancel(attempt);
    else if (!response) void vscode.window.showInformationMessage('This request has no response.');
    else if (command === 'compare') await vscode.commands.executeCommand('reqline.compareResponse');
    else if (command === 'openInEditor')
      await (await this.loadEditors()).openBody(response, panel?.view.viewColumn, panel?.presenter?.state?.encoding);
    else {
      const { saveResponse } = await import('./save-response');
      await saveResponse(response, attempt.source.file, command === 'saveBody' ? 'body' : 'full');
    }
  }

  /** The webview and the worker start while the request is on its way. */
  private prepare(): void {
    if (usesPlainEditor()) return;
    this.reusablePanel();
    this.worker.warmUp();
  }

  private show(state: ExchangeState, isNewRun: boolean): void {
    // An editor cannot follow a stream, stop it or answer it.
    if (usesPlainEditor() && !state.isLive) return this.plainViewer.show(state);
    const panel = this.reusablePanel();
    const before = state.wasSent || state.result ? undefined : panel.state;
    const release = before?.hold();
    this.displaced?.release?.();
    this.displaced = { by: state, state: before, release };
    this.plainViewer.clear();
    this.putFirst(panel);
    panel.show(state);
    if (isNewRun && !panel.view.visible) panel.view.reveal(columnBesideEditor(panel.view.viewColumn), true);
  }

  private withdraw(state: ExchangeState): void {
    const panel = this.panels.find((other) => other.state === state && !other.isPinned);
    if (!panel || this.displaced?.by !== state) return;
    if (this.displaced.state) this.show(this.displaced.state, false);
    else panel.view.dispose();
  }

  private togglePin(panel: ResponsePanel | undefined): void {
    panel?.togglePin();
    if (panel?.state) this.services.records.bookmarks.setPinned(recordOf(panel.state.attempt), panel.isPinned);
  }

  private update(state: ExchangeState): void {
    if (this.displaced?.by === state && (state.wasSent || (state.result && !state.wasCalledOff))) {
      this.displaced.release?.();
      this.displaced = undefined;
    }
    for (const panel of this.panels) if (panel.state === state) panel.refresh();
    if (this.plainViewer.state === state) this.show(state, true);
  }

  private currentPanel(): ResponsePanel | undefined {
    const active = this.panels.find((panel) => panel.view.active && panel.state);
    return active ?? (this.plainViewer.state ? undefined : this.panels.find((panel) => panel.state));
  }

  private reusablePanel(): ResponsePanel {
    const reusable = this.panels.find((panel) => !panel.isPinned);
    if (reusable) return reusable;
    const pinnedColumns = this.panels.map((panel) => panel.view.viewColumn ?? 0);
    const viewColumn = pinnedColumns.length > 0 ? Math.max(...pinnedColumns) + 1 : nextColumn();
    const options = { enableScripts: true, retainContextWhenHidden: true };
    return this.adopt(
      vscode.window.createWebviewPanel(VIEW_TYPE, 'Response', { viewColumn, preserveFocus: true }, options),
    );
  }

  private adopt(view: vscode.WebviewPanel): ResponsePanel {
    const panel = new ResponsePanel(view, this);
    view.iconPath = vscode.Uri.joinPath(this.services.context.extensionUri, 'media', 'icon.png');
    this.panels.push(panel);
    view.onDidChangeViewState(() => view.active && this.putFirst(panel));
    view.onDidDispose(() => {
      this.panels = this.panels.filter((other) => other !== panel);
      if (panel.isPinned && panel.state)
        this.services.records.bookmarks.setPinned(recordOf(panel.state.attempt), false);
      if (!panel.isPinned && !panel.state?.wasCalledOff) this.follower.stopFollowing();
      if (panel.state?.isLive) void this.run('cancel', panel);
      panel.dispose();
      if (this.panels.length === 0) this.worker.stop();
    });
    return panel;
  }

  private putFirst(panel: ResponsePanel): void {
    this.panels = [panel, ...this.panels.filter((other) => other !== panel)];
  }

  private loadEditors(): Promise<ResponseEditors> {
    return (this.editors ??= import('./response-editors').then(({ ResponseEditors }) => {
      const editors = new ResponseEditors();
      this.services.context.subscriptions.push(editors);
      return editors;
    }));
  }
}

/** The one that the panel names. A request that could not be resolved gets the one that has been chosen since. */
function environmentOf({ asked, request }: ExchangeState): { name: string | undefined } | undefined {
  return request ? { name: asked.environment } : undefined;
}

/** A panel that is hidden behind the request's own editor moves aside, so as not to cover it. */
function columnBesideEditor(column: vscode.ViewColumn | undefined): vscode.ViewColumn | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.viewColumn === column && editor?.document.languageId === 'http' ? nextColumn() : column;
}

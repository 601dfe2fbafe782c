import type * as vscode from 'vscode';
import type { ReceivedBody } from '../../body/response';
import type { ViewWorker } from '../../view/view-worker';
import type { BodyChoice, BodyState } from '../../panel/body-state';
import type { ToHost, ToWebview } from '../../panel/messages';
import { recordOf } from '../../history/record-name';
import { BodyPresenter } from './body-presenter';
import type { ExchangeState } from './exchange-state';
import { pageFor } from './page';
import { isOn } from './preferences';
import { screenOf } from './screen';

/** How long a new screen waits for its first rows, so that both appear at once. */
const BODY_WAIT_MS = 150;

export interface PanelOwner {
  readonly dist: vscode.Uri;
  readonly worker: ViewWorker;
  nextId(): number;
  receive(panel: ResponsePanel, message: Exclude<ToHost, { type: 'ready' }>): void;
}

/** One webview, and the exchange that it shows. */
export class ResponsePanel {
  state: ExchangeState | undefined;
  presenter: BodyPresenter | undefined;
  isPinned = false;
  private screenId = 0;
  private choice: BodyChoice = {};
  private presented: { body: ReceivedBody; readableEscapes: boolean } | undefined;
  private release: (() => void) | undefined;
  private waitingForBody: NodeJS.Timeout | undefined;
  private isReady = false;
  private wantedFocus: 'content' | 'find' | undefined;

  constructor(
    readonly view: vscode.WebviewPanel,
    private readonly owner: PanelOwner,
  ) {
    view.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [owner.dist] };
    view.webview.onDidReceiveMessage((message: ToHost) => {
      if (message.type === 'ready') this.welcome();
      else owner.receive(this, message);
    });
    view.webview.html = pageFor(view.webview, owner.dist);
    this.retitle();
  }

  show(state: ExchangeState): void {
    const { requestId } = state.attempt.source;
    // The same request again keeps its view and its filter.
    if (requestId === undefined || requestId !== this.state?.attempt.source.requestId) this.choice = {};
    const release = state.hold();
    this.clear();
    Object.assign(this, { state, release, screenId: this.owner.nextId() });
    this.retitle();
    this.refresh();
  }

  /** Draws the exchange as it now stands. */
  refresh(): void {
    const body = this.state?.response?.body;
    if (body && body !== this.presented?.body) {
      this.present();
      clearTimeout(this.waitingForBody);
      this.waitingForBody = setTimeout(() => this.postScreen(), BODY_WAIT_MS);
    } else if (this.presented && this.presented.readableEscapes !== isOn('readableEscapes')) this.present();
    if (!this.waitingForBody) this.postScreen();
  }

  choose(choice: BodyChoice): void {
    const before = this.choice;
    this.choice = { ...before, ...choice };
    if ((Object.keys(choice) as (keyof BodyChoice)[]).some((name) => this.choice[name] !== before[name]))
      this.present();
  }

  togglePin(): void {
    this.isPinned = !this.isPinned;
    this.retitle();
    this.refresh();
  }

  focus(target: 'content' | 'find'): void {
    this.view.reveal(undefined, false);
    if (this.isReady) this.post({ type: 'focus', target });
    else this.wantedFocus = target;
  }

  post(message: ToWebview): void {
    if (this.isReady) void this.view.webview.postMessage(message);
  }

  /** Called once the webview is gone. */
  dispose(): void {
    this.isReady = false;
    this.clear();
  }

  /** The page has loaded: for the first time, or again in another window. */
  private welcome(): void {
    this.isReady = true;
    this.postScreen(this.presenter?.state);
    if (this.wantedFocus) this.post({ type: 'focus', target: this.wantedFocus });
    this.wantedFocus = undefined;
  }

  private present(): void {
    const response = this.state?.response;
    if (!response) return;
    const readableEscapes = isOn('readableEscapes');
    this.presenter?.dispose();
    this.presented = { body: response.body, readableEscapes };
    this.presenter = new BodyPresenter({
      response,
      choice: this.choice,
      readableEscapes,
      worker: this.owner.worker,
      nextViewId: () => this.owner.nextId(),
      onState: (body) => (this.waitingForBody ? this.postScreen(body) : this.post({ type: 'body', body })),
    });
  }

  private postScreen(body?: BodyState): void {
    clearTimeout(this.waitingForBody);
    this.waitingForBody = undefined;
    const preferences = { wrap: isOn('wrap'), readableEscapes: isOn('readableEscapes'), isPinned: this.isPinned };
    this.post({ type: 'show', screen: this.state && screenOf(this.state, this.screenId), body, preferences });
    if (this.state)
      this.post({ type: 'remember', shown: { record: recordOf(this.state.attempt), isPinned: this.isPinned } });
  }

  private retitle(): void {
    const { source, secrets } = this.state?.attempt ?? {};
    const name = source && secrets?.mask(source.name ?? `${source.method} ${source.url}`).slice(0, 40);
    this.view.title = this.isPinned && name ? `Pinned: ${name}` : 'Response';
  }

  private clear(): void {
    clearTimeout(this.waitingForBody);
    this.presenter?.dispose();
    this.release?.();
    this.state = this.presenter = this.presented = this.release = this.waitingForBody = undefined;
  }
}

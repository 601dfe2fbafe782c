import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { InputError, type Remedy } from '../errors';
import { recordOf } from '../history/record-name';
import type { Attempt, RequestSource, RunEvent } from '../run/events';
import type { RunSummary, RunTarget } from '../run/options';
import type { Session } from '../run/session';
import { parse } from '../syntax/parser';
import { openIfThere, type FoundRequest, type RequestRef } from './anchors';
import { showFailure } from './commands';
import { holdsRequests } from './documents';
import { DoubleClicks } from './double-clicks';
import { ExchangeState } from './panel/exchange-state';
import type { PromptAnswers } from './prompt-answers';
import type { ExchangeEvent, Sender, SendOptions, Services } from './services';

type Dependencies = Pick<Services, 'context' | 'documents' | 'environments' | 'ids' | 'anchors' | 'records'>;

const LONGEST_WIND_UP_MS = 1000;

interface Flight {
  readonly state: ExchangeState;
  readonly controller: AbortController;
  /** Takes away the offer to stop its stream. */
  endOffer?: () => void;
}

/** Runs the engine for the editor, and knows what is in flight. */
export class EditorSender implements Sender {
  private readonly events = new vscode.EventEmitter<RunEvent>();
  private readonly exchanges = new vscode.EventEmitter<ExchangeEvent>();
  readonly onEvent = this.events.event;
  readonly onExchange = this.exchanges.event;
  startedSession: Promise<Session> | undefined;
  /** The request that the user last asked for. */
  private last: Attempt | undefined;
  private openQuestions = 0;
  private answers: PromptAnswers | undefined;
  private readonly flights = new Map<Attempt, Flight>();
  private readonly runs = new Set<Promise<RunSummary>>();
  private readonly refs = new WeakMap<RequestSource, RequestRef>();
  private readonly clicks = new DoubleClicks();

  constructor(private readonly services: Dependencies) {
    services.context.subscriptions.push(
      this.events,
      this.exchanges,
      services.environments.onDidChange(() => this.clicks.forget()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && holdsRequests(document)) this.clicks.forget();
      }),
    );
  }

  get inFlight(): ExchangeState[] {
    return [...this.flights.values()].map(({ state }) => state);
  }

  get isAsking(): boolean {
    return this.openQuestions > 0;
  }

  session(): Promise<Session> {
    const whileAsking = <Answer>(answer: Promise<Answer>): Promise<Answer> => {
      this.openQuestions++;
      return answer.finally(() => this.openQuestions--);
    };
    return (this.startedSession ??= Promise.all([import('./engine'), import('./prompt-answers')]).then(
      ([{ createSession }, { PromptAnswers }]) => {
        this.answers = new PromptAnswers(this.services.context.workspaceState);
        return createSession(this.services, this.answers, whileAsking);
      },
    ));
  }

  isDoubleClick(target: string): boolean {
    const isSecond = this.clicks.isSecond(target);
    if (isSecond) vscode.window.setStatusBarMessage('A double click sends once', 2000);
    return isSecond;
  }

  async send(targets: readonly RunTarget[], options: SendOptions = {}, ref?: RequestRef): Promise<void> {
    const controller = new AbortController();
    const parts = options.environment
      ? [{ environment: options.environment.name, targets }]
      : this.services.environments.split(targets);
    for (const part of parts) {
      const run = this.sendIn(part.environment, part.targets, options, controller, ref);
      this.runs.add(run);
      const { cancelled } = await run.finally(() => this.runs.delete(run));
      if (cancelled > 0) return;
    }
  }

  sendRequest({ text, request, target }: FoundRequest, options?: SendOptions): Promise<void> {
    return this.send([target], options, this.services.anchors.refTo(text, target.document, request));
  }

  async locate(source: RequestSource): Promise<FoundRequest | undefined> {
    const { documents, anchors, ids } = this.services;
    const { file, requestId } = source;
    const uri = documents.uriOf(file);
    if (requestId !== undefined) return anchors.find({ uri, place: this.refs.get(source)?.place, requestId });
    const { findRecorded } = await import('../history/recorded-request');
    const text = await openIfThere(uri);
    const document = text && documents.parse(text);
    const request = document && findRecorded(document, source);
    return request && anchors.find({ uri, requestId: ids.idOf(file, document, request) });
  }

  async sendAgain(source: RequestSource, options?: SendOptions): Promise<void> {
    const { documents } = this.services;
    const found = source.method === '' ? undefined : await this.locate(source);
    const overrides = source.overrides && (await import('../history/recorded-request')).keptOverrides(source);
    const asBefore = { overrides, startedIn: source.startedIn };
    if (found) return this.sendRequest({ ...found, target: { ...found.target, ...asBefore } }, options);
    const text = await openIfThere(documents.uriOf(source.file));
    if (source.method === '')
      return this.send([{ file: source.file, document: text && documents.parse(text) }], options);
    (await import('../history/recorded-request')).checkSendable(source);
    // Below the file's text, the request still sees the file's variables and named requests.
    const document = parse(`${text ? documents.parse(text).text : ''}\n###\n${source.text}`);
    await this.send(
      [{ file: source.file, document, ...asBefore, select: (request) => request === document.requests.at(-1) }],
      options,
    );
  }

  async repeat(): Promise<void> {
    if (this.last) return this.sendAgain(this.last.source);
    const { records } = this.services;
    const record = records.bookmarks.last;
    if (record === undefined) throw new InputError('No request has been sent yet.');
    const result = await (await records.load()).resultOf(record);
    if (!result) throw new InputError('The last request is not in the history. Send it from its file.');
    await this.sendAgain(result.attempt.source);
  }

  cancel(attempt: Attempt): void {
    this.flights.get(attempt)?.controller.abort();
  }

  async applyRemedy(remedy: Remedy, attempt: Attempt): Promise<void> {
    await (await import('./remedies')).applyRemedy(remedy, attempt, { ...this.services, sender: this });
  }

  async dispose(): Promise<void> {
    for (const { controller } of this.flights.values()) controller.abort();
    // What a stream had brought so far then still reaches the history.
    await Promise.race([Promise.allSettled(this.runs), sleep(LONGEST_WIND_UP_MS, undefined, { ref: false })]);
    await (await this.startedSession)?.dispose();
  }

  private async sendIn(
    environment: string | undefined,
    targets: readonly RunTarget[],
    options: SendOptions,
    controller: AbortController,
    ref: RequestRef | undefined,
  ): Promise<RunSummary> {
    const isShown = options.show !== false;
    const isPickedByHand = isShown && !options.isTest && targets.every(({ select }) => select !== undefined);
    const signal = options.signal ? AbortSignal.any([controller.signal, options.signal]) : controller.signal;
    return (await this.session()).run(targets, {
      signal,
      environment,
      saveTo: options.saveTo,
      includeDisabled: isPickedByHand,
      keepSocketsOpen: isPickedByHand,
      offersStop: true,
      listener: (event) => {
        const { type, attempt } = event;
        const state = this.track(event, controller);
        if (isShown && !attempt.isPrerequisite && attempt.source.method !== '') {
          if (type === 'start' && ref) this.refs.set(attempt.source, ref);
          if (type === 'sending' || (type === 'finish' && !state.wasSent && !state.wasCalledOff))
            this.noteLast(attempt);
        }
        this.clicks.note(type);
        this.answers?.follow(event, signal).catch(showFailure);
        // Not by subscription: VS Code ends those before the streams that a reload stops have been recorded.
        this.services.records.follow(event);
        this.exchanges.fire({ type, state, isShown });
        this.events.fire(event);
        return options.listener?.(event);
      },
    });
  }

  private noteLast(attempt: Attempt): void {
    this.last = attempt;
    this.services.records.bookmarks.setLast(recordOf(attempt));
  }

  private track(event: RunEvent, controller: AbortController): ExchangeState {
    const { attempt } = event;
    const { requestId, file } = attempt.source;
    const flight = this.flights.get(attempt) ?? { state: new ExchangeState(attempt), controller };
    flight.state.apply(event);
    if (event.type === 'start') {
      this.flights.set(attempt, flight);
      if (requestId !== undefined) this.services.ids.noteSent(requestId, file);
    } else if (event.type === 'finish') {
      this.flights.delete(attempt);
      flight.endOffer?.();
    } else if (event.type === 'waiting' && event.stop && !flight.endOffer) {
      const { stop } = event;
      const finished = new Promise<void>((resolve) => (flight.endOffer = resolve));
      void import('./stream-offer').then(({ offerStop }) => offerStop(attempt, stop, finished));
    }
    return flight.state;
  }
}

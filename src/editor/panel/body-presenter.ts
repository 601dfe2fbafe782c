import { setTimeout } from 'node:timers/promises';
import type { ReceivedBody, ReceivedResponse } from '../../body/response';
import { DECLARATION_BYTES } from '../../body/text';
import { arrivalOf } from '../../view/arrival';
import { streamKindOf } from '../../body/stream-kind';
import { formattedLayoutOf, isCode, type BodyKind } from '../../view/body-kind';
import type { DerivedBody } from '../../view/derived-body';
import { filteredBody } from '../../view/filtered-body';
import { FilteredValues } from '../../view/filtered-values';
import {
  PAGE_ROWS,
  type FilterLanguage,
  type TypeNotation,
  type ViewOptions,
  type ViewStatus,
} from '../../view/protocol';
import { readableCopy, traitsOfResponse, type BodyTraits } from '../../view/readable-body';
import type { JsonValue, Row } from '../../view/rows';
import type { RowView, ViewWorker } from '../../view/view-worker';
import { CancelledError, messageOf } from '../../errors';
import type { BodyChoice, BodyContent, BodyMode, BodyPiece, BodyState, TimedRow } from '../../panel/body-state';
import { EMPTY, pieceOf, previewOf } from './body-previews';

/** How long a slow body may take to send enough bytes for its kind to be told. */
const SNIFF_MS = 100;
const QUICK_FILTER_MS = 400;
const SIZE_INTERVAL_MS = 100;

/** The first of each is the default. */
const MODES: Record<BodyKind, readonly BodyMode[]> = {
  json: ['formatted', 'raw', 'hex'],
  xml: ['formatted', 'raw', 'hex'],
  html: ['formatted', 'raw', 'preview', 'hex'],
  svg: ['preview', 'formatted', 'raw'],
  image: ['preview', 'hex'],
  audio: ['preview', 'hex'],
  video: ['preview', 'hex'],
  pdf: ['preview', 'hex', 'raw'],
  csv: ['table', 'raw', 'hex'],
  tsv: ['table', 'raw', 'hex'],
  yaml: ['raw', 'hex'],
  javascript: ['raw', 'hex'],
  css: ['raw', 'hex'],
  ndjson: ['raw', 'formatted'],
  events: ['raw'],
  socket: ['raw'],
  text: ['raw', 'hex'],
  binary: ['hex', 'raw'],
};

interface Presentation {
  readonly response: ReceivedResponse;
  readonly choice: BodyChoice;
  readonly readableEscapes: boolean;
  readonly worker: ViewWorker;
  readonly nextViewId: () => number;
  readonly onState: (state: BodyState) => void;
}

/** One body, shown one way. Another choice takes another presenter. */
export class BodyPresenter {
  state: BodyState | undefined;
  private view: RowView | undefined;
  /** What the rows are made from. */
  private shown: ReceivedBody | undefined;
  private filtered: FilteredValues | undefined;
  private readonly stop = new AbortController();
  private readonly cleanUps: (() => void)[];
  /** All of the state but what changes as the body arrives. */
  private frame: Omit<BodyState, 'size' | 'content'>;
  private hasTimes = false;

  constructor(private readonly options: Presentation) {
    this.cleanUps = [options.response.body.hold()];
    this.frame = { view: options.nextViewId(), kind: 'text', mode: 'raw', modes: [], encoding: 'utf-8' };
    this.present().catch((error) => this.fail(messageOf(error)));
  }

  dispose(): void {
    this.stop.abort();
    this.view?.close();
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }

  /** Refuses a view that is no longer on show, whose row numbers mean something else. */
  rowView(id: number): RowView {
    if (!this.view || id !== this.frame.view) throw new CancelledError();
    return this.view;
  }

  async rows(id: number, first: number): Promise<TimedRow[]> {
    return this.timed(await this.rowView(id).ask({ name: 'rows', args: [first, PAGE_ROWS] }));
  }

  /** Under a filter too, the path is the one in the whole body. */
  describe(id: number, row: number, column = 0): Promise<JsonValue> {
    const view = this.rowView(id);
    return this.filtered?.describe(view, { row, column }) ?? view.ask({ name: 'describe', args: [row, column] });
  }

  valueText(id: number, row: number, column = 0): Promise<string> {
    const view = this.rowView(id);
    return this.filtered?.valueText(view, { row, column }) ?? view.ask({ name: 'valueText', args: [row, column] });
  }

  piece(id: number, start: number): Promise<BodyPiece> {
    if (id !== this.frame.view) throw new CancelledError();
    return pieceOf(this.options.response.body, start, this.stop.signal);
  }

  /** Of the JSON on show, which under a filter is its matches. */
  async typeText(notation: TypeNotation): Promise<string> {
    const { typeTextOf } = await import('../../view/shape/type-text');
    if (!this.shown) throw new CancelledError();
    return typeTextOf(this.shown, notation, this.stop.signal);
  }

  private async present(): Promise<void> {
    const { response, choice } = this.options;
    const traits = await this.traits();
    const modes = MODES[traits.kind];
    const mode = modes.find((candidate) => candidate === choice.mode) ?? modes[0] ?? 'raw';
    this.frame = { ...this.frame, ...traits, mode, modes };
    this.stop.signal.throwIfAborted();
    if (mode === 'preview') return this.showPreview(traits);
    const copy = mode === 'hex' ? undefined : this.own(readableCopy(response.body, traits));
    const body = copy?.body ?? response.body;
    copy?.done.catch((error) => this.fail(messageOf(error)));
    this.hasTimes = !copy && (traits.kind === 'events' || traits.kind === 'ndjson');
    if (mode === 'table') return this.showTable(body);
    const layout = mode === 'formatted' ? formattedLayoutOf(traits.kind) : mode === 'hex' ? 'hex' : 'text';
    if (choice.filter && (layout === 'json' || layout === 'xml')) await this.showFiltered(body, layout, choice.filter);
    else this.showRows(body, { layout, language: mode === 'raw' && isCode(traits.kind) ? traits.kind : undefined });
  }

  private async showPreview(traits: BodyTraits): Promise<void> {
    const { response } = this.options;
    const content = await previewOf(response, traits, this.stop.signal);
    this.publish(content);
    // These two are on show while the body arrives, and the size that is shown must follow it.
    while ((content.type === 'media' || content.type === 'document') && response.body.state === 'arriving') {
      await arrivalOf(response.body, response.body.size + 1, this.stop.signal);
      await setTimeout(SIZE_INTERVAL_MS);
      this.publish(content);
    }
  }

  private async showTable(body: ReceivedBody): Promise<void> {
    const { delimiterOf } = await import('../../view/table/delimiter');
    const chosen = this.options.choice.delimiter ?? (this.frame.kind === 'tsv' ? '\t' : undefined);
    const delimiter = chosen ?? (await delimiterOf(body, this.stop.signal));
    this.stop.signal.throwIfAborted();
    this.frame = { ...this.frame, delimiter };
    this.showRows(body, { layout: 'table', delimiter });
  }

  private async traits(): Promise<BodyTraits> {
    const { body, contentType } = this.options.response;
    const { signal } = this.stop;
    if (!streamKindOf(contentType)) {
      await arrivalOf(body, 1, signal);
      await Promise.race([arrivalOf(body, DECLARATION_BYTES, signal), setTimeout(SNIFF_MS)]);
    }
    return traitsOfResponse(this.options.response, this.options.choice.encoding);
  }

  private async showFiltered(body: ReceivedBody, language: FilterLanguage, path: string): Promise<void> {
    this.frame = { ...this.frame, filter: { path } };
    const values = (this.filtered = new FilteredValues(body, language, this.options.worker));
    this.cleanUps.push(() => values.dispose());
    const filtered = filteredBody(body, language, path, (summary) => {
      values.summary = summary;
      this.frame = { ...this.frame, filter: { path, count: summary.count } };
    });
    this.own(filtered);
    this.showRows(filtered.body, { layout: language });
    // A quick filter replaces the rows on screen directly.
    void setTimeout(QUICK_FILTER_MS).then(() => this.state ?? this.publish({ type: 'message', text: 'Filtering…' }));
    try {
      await filtered.done;
    } catch (error) {
      this.stop.signal.throwIfAborted();
      this.view?.close();
      this.frame = { ...this.frame, view: this.options.nextViewId(), filter: { path, error: messageOf(error) } };
      this.filtered = undefined;
      this.showRows(body, { layout: language });
    }
  }

  private showRows(body: ReceivedBody, how: Omit<ViewOptions, 'readableEscapes'>): void {
    const { worker, readableEscapes } = this.options;
    const onStatus = (status: ViewStatus): void => {
      if (status.rowCount > 0 || status.notice) {
        this.publish({ type: 'rows', status: { ...status, head: status.head && this.timed(status.head) } });
      } else if (!this.frame.filter) {
        this.publish(status.isFinal ? EMPTY : { type: 'message', text: 'Waiting for data…' });
      } else if (status.isFinal) this.publish({ type: 'message', text: 'Nothing matches the filter.' });
    };
    this.shown = body;
    this.view = worker.open(body, { ...how, readableEscapes }, { onStatus, onFailure: (reason) => this.fail(reason) });
  }

  private timed(rows: readonly Row[]): TimedRow[] {
    const { body } = this.options.response;
    return rows.map((row) => (this.hasTimes ? { ...row, time: body.arrivalTime(row.offset) } : row));
  }

  private own(derived: DerivedBody | undefined): DerivedBody | undefined {
    if (derived) this.cleanUps.push(() => derived.dispose());
    return derived;
  }

  private fail(reason: string): void {
    this.publish({ type: 'message', text: `The body cannot be shown. ${reason}` });
  }

  private publish(content: BodyContent): void {
    if (this.stop.signal.aborted) return;
    this.state = { ...this.frame, size: this.options.response.body.size, content };
    this.options.onState(this.state);
  }
}

import type { ReceivedBody } from '../body/response';
import type { FilterLanguage, FilterSummary } from './protocol';
import type { JsonValue, Place } from './rows';
import type { RowView, ViewWorker } from './view-worker';

/** The values in the rows of a filter's matches, with the paths that they have in the whole body. */
export class FilteredValues {
  /** Absent while the filter runs. */
  summary: FilterSummary | undefined;
  private whole: RowView | undefined;
  private isDisposed = false;

  constructor(
    private readonly source: ReceivedBody,
    private readonly language: FilterLanguage,
    private readonly worker: ViewWorker,
  ) {}

  async describe(matches: RowView, place: Place): Promise<JsonValue> {
    const offset = await this.offsetInXml(matches, place);
    if (offset !== undefined) return this.wholeXml().ask({ name: 'describeXmlAt', args: [offset] });
    const { path, literal } = await matches.ask({ name: 'describe', args: [place.row, place.column] });
    if (!path) return { literal };
    const [match, ...rest] = this.summary?.isSingular ? [0, ...path] : path;
    const origin = typeof match === 'number' ? this.summary?.origins[match] : undefined;
    return { path: origin && [...origin, ...rest], literal };
  }

  async valueText(matches: RowView, place: Place): Promise<string> {
    const offset = await this.offsetInXml(matches, place);
    if (offset !== undefined) return this.wholeXml().ask({ name: 'xmlTextAt', args: [offset] });
    return matches.ask({ name: 'valueText', args: [place.row, place.column] });
  }

  dispose(): void {
    this.isDisposed = true;
    this.whole?.close();
  }

  private async offsetInXml(matches: RowView, place: Place): Promise<number | undefined> {
    if (this.language !== 'xml') return undefined;
    const at = await matches.ask({ name: 'offsetAt', args: [place] });
    const origin = this.summary?.xmlOrigins?.find(({ offset, length }) => offset <= at && at < offset + length);
    if (!origin || this.isDisposed) return undefined;
    return Math.min(origin.source.start + at - origin.offset, origin.source.end - 1);
  }

  /** Never drawn: a fault reaches the user as the answer to a question. */
  private wholeXml(): RowView {
    const unheard = { onStatus: () => undefined, onFailure: () => undefined };
    return (this.whole ??= this.worker.open(this.source, { layout: 'xml', readableEscapes: false }, unheard));
  }
}

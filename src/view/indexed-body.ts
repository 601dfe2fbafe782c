import type { ReadBytes } from './block';
import { hexLayout } from './hex-layout';
import { jsonLayout } from './json-layout';
import { DEEPEST_JSON, JsonValidator } from './json-validator';
import type { Layout } from './layout';
import { htmlLayout, xmlLayout } from './markup-layout';
import type { Extent, ViewStatus } from './protocol';
import { RowIndex } from './row-index';
import { RowReader } from './row-reader';
import type { LayoutName } from './rows';
import type { Delimiter } from './table/cells';
import { tableLayout } from './table/table-layout';
import { textLayout } from './text-layout';

export const LAYOUTS: Readonly<Record<LayoutName, Layout>> = {
  json: jsonLayout,
  'json-lines': jsonLayout,
  xml: xmlLayout,
  html: htmlLayout,
  text: textLayout,
  hex: hexLayout,
  table: tableLayout(','),
};

/** A body of UTF-8 that is indexed block by block. JSON that proves invalid is indexed again as text. */
export class IndexedBody {
  extent: Extent = { size: 0, state: 'arriving' };
  index: RowIndex;
  private notice: string | undefined;
  private validator: JsonValidator | undefined;

  constructor(
    private readonly read: ReadBytes,
    public layout: LayoutName,
    delimiter?: Delimiter,
  ) {
    this.index = new RowIndex(delimiter ? tableLayout(delimiter) : LAYOUTS[layout], this.read);
    if (layout === 'json' || layout === 'json-lines') this.validator = new JsonValidator(layout === 'json-lines');
  }

  get isBehind(): boolean {
    return this.index.indexedBytes < this.extent.size;
  }

  get isFinal(): boolean {
    return !this.isBehind && this.extent.state !== 'arriving';
  }

  get status(): ViewStatus {
    const { rowCount, lineCount, indexedBytes } = this.index;
    return { layout: this.layout, rowCount, lineCount, indexedBytes, isFinal: this.isFinal, notice: this.notice };
  }

  reader(readableEscapes: boolean): RowReader {
    return new RowReader(this.index, readableEscapes && this.layout.startsWith('json'));
  }

  grow(extent: Extent): void {
    this.extent = extent;
    this.checkEnding();
  }

  indexMore(): void {
    const added = this.index.extend(this.extent.size);
    if (this.validator?.accept(added, 0, added.length) !== false) this.checkEnding();
    else if (this.validator.isTooDeep) this.showAsText(`Nested more than ${DEEPEST_JSON.toLocaleString('en')} deep`);
    else this.showAsText(`Not valid JSON at byte ${(this.validator.accepted + 1).toLocaleString('en')}`);
  }

  /** A body that was cut short stays formatted: it is valid as far as it goes. */
  private checkEnding(): void {
    if (this.extent.state !== 'whole' || this.isBehind || !this.validator) return;
    if (!this.validator.isComplete) this.showAsText('The JSON ends in the middle of a value');
    else if (this.index.rowCount === 0 && this.extent.size > 0) this.showAsText('Only whitespace');
  }

  private showAsText(reason: string): void {
    this.layout = 'text';
    this.notice = `${reason}, so it is shown as it came.`;
    this.validator = undefined;
    this.index = new RowIndex(textLayout, this.read);
  }
}

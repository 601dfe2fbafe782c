import fs from 'node:fs';
import { CancelledError, TransferError } from '../../errors';
import { hexLayout } from './hex-layout';
import { jsonLayout } from './json-layout';
import { DEEPEST_JSON, JsonValidator } from './json-validator';
import type { Layout } from './layout';
import { htmlLayout, xmlLayout } from './markup-layout';
import type { Extent } from './protocol';
import { RowIndex } from './row-index';
import type { LayoutName } from './rows';
import { textLayout } from './text-layout';

export const LAYOUTS: Readonly<Record<LayoutName, Layout>> = {
  json: jsonLayout,
  'json-lines': jsonLayout,
  xml: xmlLayout,
  html: htmlLayout,
  text: textLayout,
  hex: hexLayout,
};

export class BodyFileError extends TransferError {
  override readonly name = 'BodyFileError';
}

/** A file of UTF-8 that is indexed block by block. JSON that proves invalid is indexed again as text. */
export class IndexedFile {
  extent: Extent = { size: 0, state: 'arriving' };
  index: RowIndex;
  notice: string | undefined;
  private readonly descriptor: number;
  private isClosed = false;
  private validator: JsonValidator | undefined;

  constructor(
    private readonly file: string,
    public layout: LayoutName,
  ) {
    this.descriptor = fs.openSync(file, 'r');
    this.index = new RowIndex(LAYOUTS[layout], this.read);
    if (layout === 'json' || layout === 'json-lines') this.validator = new JsonValidator(layout === 'json-lines');
  }

  get isBehind(): boolean {
    return this.index.indexedBytes < this.extent.size;
  }

  get isFinal(): boolean {
    return !this.isBehind && this.extent.state !== 'arriving';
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

  close(): void {
    this.isClosed = true;
    fs.closeSync(this.descriptor);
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

  private readonly read = (target: Uint8Array, position: number): void => {
    // The descriptor's number may belong to another file by now.
    if (this.isClosed) throw new CancelledError();
    for (let filled = 0; filled < target.length;) {
      const count = fs.readSync(this.descriptor, target, filled, target.length - filled, position + filled);
      if (count === 0) throw new BodyFileError(`${this.file} has become shorter than the response.`);
      filled += count;
    }
  };
}

import fs from 'node:fs';
import { IndexedFile } from './indexed-file';
import type { FormatJob } from './protocol';

/** Writes the preamble and the formatted body. Text, and JSON that is not valid, are copied as they came. */
export function runFormatJob({ file, extent, layout, target, preamble }: FormatJob): void {
  const source = new IndexedFile(file, layout);
  try {
    source.grow(extent);
    if (!writeRows(source, target, preamble)) copy(file, extent.size, target, preamble);
  } finally {
    source.close();
  }
}

/** Prints each block while it is still loaded from indexing. Returns false if the body proves to be plain text. */
function writeRows(source: IndexedFile, target: string, preamble: string): boolean {
  const isFormatted = (): boolean => source.layout !== 'text';
  withOutput(target, preamble, (write) => {
    let isFirst = true;
    while (source.isBehind && isFormatted()) {
      source.indexMore();
      if (!isFormatted()) return;
      const text = source.index.load(source.index.summaries.length - 1).print(true);
      write(isFirst ? text.subarray(1) : text);
      isFirst &&= text.length === 0;
    }
    if (!isFirst) write(Buffer.from('\n'));
  });
  return isFormatted();
}

function copy(file: string, size: number, target: string, preamble: string): void {
  const input = fs.openSync(file, 'r');
  try {
    withOutput(target, preamble, (write) => {
      const buffer = Buffer.allocUnsafe(1 << 20);
      for (let offset = 0, count = 1; offset < size && count > 0; offset += count) {
        count = fs.readSync(input, buffer, 0, Math.min(buffer.length, size - offset), offset);
        write(buffer.subarray(0, count));
      }
    });
  } finally {
    fs.closeSync(input);
  }
}

function withOutput(target: string, preamble: string, produce: (write: (bytes: Buffer) => void) => void): void {
  const output = fs.openSync(target, 'w', 0o600);
  try {
    fs.writeFileSync(output, preamble);
    produce((bytes) => fs.writeFileSync(output, bytes));
  } finally {
    fs.closeSync(output);
  }
}

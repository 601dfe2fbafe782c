import fs from 'node:fs';
import { BodyFile } from './body-file';
import { IndexedBody } from './indexed-body';
import type { FormatJob } from './protocol';

/** Writes the preamble and the formatted body. Text, and JSON that is not valid, are copied as they came. */
export function runFormatJob({ file, stamp, extent, layout, target, preamble }: FormatJob): void {
  const input = new BodyFile(file, stamp);
  try {
    const source = new IndexedBody(input.read, layout);
    source.grow(extent);
    if (!writeRows(source, target, preamble)) copy(input, extent.size, target, preamble);
  } finally {
    input.close();
  }
}

/** Prints each block while it is still loaded from indexing. Returns false if the body proves to be plain text. */
function writeRows(source: IndexedBody, target: string, preamble: string): boolean {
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

function copy(input: BodyFile, size: number, target: string, preamble: string): void {
  const buffer = Buffer.allocUnsafe(1 << 20);
  withOutput(target, preamble, (write) => {
    for (let offset = 0; offset < size; offset += buffer.length) {
      const chunk = buffer.subarray(0, size - offset);
      input.read(chunk, offset);
      write(chunk);
    }
  });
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

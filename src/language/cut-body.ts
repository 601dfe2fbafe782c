import { readBlocks } from '../syntax/blocks';
import { isTrivia } from '../syntax/source-line';
import { isPlainlyAction } from '../syntax/tail';
import type { HttpDocument, Span } from '../syntax/tree';

/** Where a body that was cut at a `###` line was meant to end: before its checks, or the next block that is no prose. */
export function endOfCutBody(cut: Span, { text, lines, problems }: HttpDocument): number {
  const strays = problems.filter(({ code }) => code === 'invalid-request-line' || code === 'stray-text');
  const strayStarts = new Set(strays.filter(({ severity }) => severity === 'error').map(({ start }) => start));
  let end = cut.end;
  for (const block of readBlocks(text, lines, lines.lineAt(cut.start))) {
    const first = block.lines.find((line) => line.kind !== 'separator' && !isTrivia(line));
    if (!first) continue;
    if (!strayStarts.has(first.start)) break;
    for (const line of block.lines) {
      if (isPlainlyAction(line)) return end;
      if (line.kind !== 'blank') end = line.rawStart + line.raw.length;
    }
  }
  return end;
}

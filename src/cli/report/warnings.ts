import type { Warning } from '../../errors';
import { Mask } from '../../prepare/mask';
import { printableLine } from '../../printable';
import type { Attempt, RequestResult } from '../../run/events';
import { clipped, placeOf } from './failures';
import type { ReportContext } from './reporter';

/** Where the text differs from row to row, a few show the trouble as well as a thousand. */
const MOST_FOR_ONE_PLACE = 5;

/** As `check` writes it. */
export function warningLine({ message, location }: Warning, { source }: Attempt, mask: Mask): string {
  return `${placeOf(location ?? source)}: warning: ${clipped(mask.text(message))}`;
}

/** Prints each warning once, however often its request is sent. */
export class WarningPrinter {
  private readonly printed = new Map<string, Set<string>>();

  constructor(private readonly context: ReportContext) {}

  async print({ attempt, warnings = [] }: Pick<RequestResult, 'attempt' | 'warnings'>): Promise<void> {
    const { terminal, flags } = this.context;
    for (const warning of warnings) {
      const { file, line, column } = warning.location ?? { ...attempt.source, column: 1 };
      const place = `${line}:${column}:${file}`;
      const messages = this.printed.get(place) ?? new Set();
      if (messages.has(warning.message) || messages.size >= MOST_FOR_ONE_PLACE) continue;
      this.printed.set(place, messages.add(warning.message));
      const text = printableLine(warningLine(warning, attempt, new Mask(attempt, flags.output)));
      await terminal.err.write(`${terminal.err.styled('yellow', text)}\n`);
    }
  }
}

import { Output } from './output';
import { printableLine } from '../../printable';

const ERASE_LINE = '\r\x1b[K';
const NO_WRAP = '\x1b[?7l';
const WRAP = '\x1b[?7h';

/** The command's two outputs, and a status line below them that makes way for whatever is written. */
export class Terminal {
  readonly out = new Output('stdout', () => this.clearStatus());
  readonly err = new Output('stderr', () => this.clearStatus());
  private showsStatus = false;
  private statusPauses = 0;

  /** Whether someone can see a question and answer it. */
  get isInteractive(): boolean {
    return this.err.isTerminal && process.stdin.isTTY === true;
  }

  get canShowStatus(): boolean {
    return this.err.isTerminal && process.env.TERM !== 'dumb';
  }

  showStatus(text: string): void {
    if (this.statusPauses > 0) return;
    // A line that wrapped could not be erased.
    this.err.stream.write(`${ERASE_LINE}${NO_WRAP}${this.err.styled('dim', printableLine(text))}${WRAP}`);
    this.showsStatus = true;
  }

  clearStatus(): void {
    if (this.showsStatus) this.err.stream.write(ERASE_LINE);
    this.showsStatus = false;
  }

  /** For work that leaves the cursor inside a line: a question, or a body that is printed as it arrives. */
  async withoutStatus<T>(work: () => Promise<T>): Promise<T> {
    this.clearStatus();
    this.statusPauses++;
    try {
      return await work();
    } finally {
      this.statusPauses--;
    }
  }
}

import { codeOf, messageOf, TransferError } from '../../errors';
import { printable } from '../../printable';

const STYLES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39], cyan: [36, 39] };
export type Style = keyof typeof STYLES;

class OutputError extends TransferError {
  override readonly name = 'OutputError';
}

/** stdout or stderr. Node sets each up on first use, which a quiet run is spared. */
export class Output {
  private opened: NodeJS.WriteStream | undefined;
  private failure: Error | undefined;
  private lastWrite: Promise<void> | undefined;
  private colours: boolean | undefined;

  constructor(
    private readonly name: 'stdout' | 'stderr',
    private readonly beforeTerminalWrite: () => void,
  ) {}

  get isTerminal(): boolean {
    return this.stream.isTTY === true;
  }

  /** Nothing more can be written, usually because the reader has gone, as `head` does. */
  get isClosed(): boolean {
    return this.failure !== undefined;
  }

  get stream(): NodeJS.WriteStream {
    return (this.opened ??= process[this.name].on('error', (error: Error) => (this.failure ??= error)));
  }

  /** Writes as it is. Resolves when the system has taken the bytes, so awaiting it keeps pace with the reader. */
  write(data: string | Buffer): Promise<void> {
    if (this.failure || data.length === 0) return Promise.resolve();
    if (this.isTerminal) this.beforeTerminalWrite();
    return (this.lastWrite = new Promise((resolve) => {
      this.stream.write(data, (error) => {
        this.failure ??= error ?? undefined;
        resolve();
      });
    }));
  }

  /** Writes text from anywhere, made harmless, and a line feed. */
  line(text: string): Promise<void> {
    return this.write(`${printable(text)}\n`);
  }

  /** The text must be printable already. */
  styled(style: Style, text: string): string {
    const [start, end] = STYLES[style];
    return (this.colours ??= this.wantsColours()) && text ? `\x1b[${start}m${text}\x1b[${end}m` : text;
  }

  /** Rejects if output was lost for any reason but a reader that has gone. */
  async flush(): Promise<void> {
    await this.lastWrite;
    const cause = this.failure;
    if (cause && !['EPIPE', 'EOF', 'ECONNRESET'].includes(codeOf(cause) ?? ''))
      throw new OutputError(`The output could not be written: ${messageOf(cause)}.`, { cause });
  }

  private wantsColours(): boolean {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    if (NO_COLOR) return false;
    if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
    return this.isTerminal && TERM !== 'dumb';
  }
}

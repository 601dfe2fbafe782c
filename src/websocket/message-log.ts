import type { SocketMessage } from '../body/response';
import { Spool } from '../body/spool';

/** With more characters than this waiting for the disk, the socket is not read. */
const MOST_WAITING = 64_000;

interface Source {
  pause(): void;
  resume(): void;
}

/** Writes a conversation into a body, a message on each line, and holds the source back when the disk is slower. */
export class MessageLog {
  readonly body = new Spool();
  private waiting = '';
  private writing: Promise<void> | undefined;

  constructor(
    private readonly source: Source,
    private readonly onFault: (fault: unknown) => void,
  ) {}

  add(direction: SocketMessage['direction'], kind: SocketMessage['kind'], data: string): void {
    const message: SocketMessage = { time: Date.now(), direction, kind, data };
    this.waiting += `${JSON.stringify(message)}\n`;
    if (this.waiting.length > MOST_WAITING) this.source.pause();
    this.writing ??= this.write();
  }

  async end(state: 'whole' | 'partial'): Promise<void> {
    await this.writing;
    await (state === 'whole' ? this.body.end().catch(this.onFault) : this.body.abort());
  }

  private async write(): Promise<void> {
    // The messages of one read from the socket become one write.
    await Promise.resolve();
    while (this.waiting !== '') {
      const bytes = Buffer.from(this.waiting);
      this.waiting = '';
      this.source.resume();
      await this.body.write(bytes).catch(this.onFault);
    }
    this.writing = undefined;
  }
}

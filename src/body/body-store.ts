/** Where the bytes of a finished body lie, if not in the spool's own memory or temporary file. */
export interface BodyStore {
  readonly stamp?: string;
  /** Exactly these bytes, or a SpoolError. */
  read(start: number, end: number): Promise<Buffer>;
  toFile(): Promise<string>;
  release(): void;
}

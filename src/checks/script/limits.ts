export interface ScriptLimits {
  /** Time spent running; time asleep does not count. */
  readonly runMs: number;
  readonly sleepMs: number;
  readonly memoryBytes: number;
}

export const DEFAULT_LIMITS: ScriptLimits = { runMs: 5000, sleepMs: 30_000, memoryBytes: 256 * 1024 * 1024 };

export function timeLimitMessage({ runMs }: ScriptLimits): string {
  return `The script ran for more than ${runMs / 1000} s and was stopped.`;
}

export function memoryLimitMessage({ memoryBytes }: ScriptLimits): string {
  return `The script needed more than ${memoryBytes / 1024 / 1024} MB of memory and was stopped.`;
}

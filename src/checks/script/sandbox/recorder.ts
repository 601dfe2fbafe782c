import { shortenBetweenWords } from '../../../shorten';
import { formatBytes } from '../../../units';
import type { CheckResult, ScriptLog } from '../../results';
import { ScriptError } from '../errors';
import type { Job, Report } from '../messages';

export type Scope = keyof Job['variables'] | 'headers';

const MOST_LOGS = 1000;
const MOST_CHECKS = 10_000;
const LONGEST_TEXT = 100_000;
const LONGEST_CHECK_TEXT = 2000;
const MOST_LOG_CHARACTERS = 2_000_000;
const MOST_VARIABLE_CHARACTERS = 32_000_000;
/** What an entry costs beside its text, so that empty ones are bounded too. */
const ENTRY_CHARACTERS = 100;

/** What a script has done so far. It lives outside QuickJS, so it outlasts a script that passes a limit. */
export class Recorder {
  private readonly values: Record<Scope, Map<string, string>>;
  private readonly changes: Record<'global' | 'request' | 'headers', Map<string, string | undefined>> = {
    global: new Map(),
    request: new Map(),
    headers: new Map(),
  };
  private readonly checks: CheckResult[] = [];
  private readonly logs: ScriptLog[] = [];
  private droppedLogs = 0;
  private logCharacters = 0;
  private variableCharacters = 0;

  constructor({ variables, globalHeaders }: Job) {
    this.values = {
      environment: new Map(variables.environment),
      file: new Map(variables.file),
      global: new Map(variables.global),
      request: new Map(variables.request),
      headers: new Map(globalHeaders.map(({ name, value }) => [name, value])),
    };
  }

  names(scope: Scope): string[] {
    return [...this.values[scope].keys()];
  }

  get(scope: Scope, name: string): string | undefined {
    return this.values[scope].get(this.keyOf(scope, name));
  }

  /** `undefined` removes. */
  set(scope: Scope, name: string, value: string | undefined): void {
    if (scope === 'environment' || scope === 'file') {
      throw new ScriptError(`A script cannot change ${scope} variables. Use client.global or request.variables.`);
    }
    const key = this.keyOf(scope, name);
    const changes = this.changes[scope];
    const before = changes.has(key) ? (changes.get(key)?.length ?? 0) : -(key.length + ENTRY_CHARACTERS);
    const total = this.variableCharacters + (value?.length ?? 0) - before;
    if (total > MOST_VARIABLE_CHARACTERS) {
      throw new ScriptError(`A script may set ${formatBytes(MOST_VARIABLE_CHARACTERS)} of variables at most.`);
    }
    this.variableCharacters = total;
    changes.set(key, value);
    if (value === undefined) this.values[scope].delete(key);
    else this.values[scope].set(key, value);
  }

  log(level: ScriptLog['level'], text: string): void {
    if (this.logs.length >= MOST_LOGS || this.logCharacters >= MOST_LOG_CHARACTERS) {
      this.droppedLogs++;
      return;
    }
    this.logs.push({ level, text: shortenBetweenWords(text, LONGEST_TEXT) });
    this.logCharacters += Math.min(text.length, LONGEST_TEXT);
  }

  /** Gives the check's place in the list, at which a later result may replace it. */
  check(check: CheckResult, place = this.checks.length): number {
    if (place >= MOST_CHECKS) throw new ScriptError(`A script may have ${MOST_CHECKS} tests at most.`);
    const message = check.message && { message: shortenBetweenWords(check.message, LONGEST_CHECK_TEXT) };
    this.checks[place] = { ...check, name: shortenBetweenWords(check.name, LONGEST_CHECK_TEXT), ...message };
    return place;
  }

  report(): Report {
    const dropped: ScriptLog = { level: 'warn', text: `${this.droppedLogs} more lines were left out.` };
    return {
      globals: this.changes.global,
      requestVariables: this.changes.request,
      globalHeaders: this.changes.headers,
      checks: this.checks,
      logs: this.droppedLogs > 0 ? [...this.logs, dropped] : this.logs,
    };
  }

  /** A header keeps the spelling that it first had. */
  private keyOf(scope: Scope, name: string): string {
    if (scope !== 'headers') return name;
    const known = [...this.values.headers.keys(), ...this.changes.headers.keys()];
    return known.find((key) => key.toLowerCase() === name.toLowerCase()) ?? name;
  }
}

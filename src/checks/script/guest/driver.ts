import type { Thrown } from '../sandbox/host-functions';
import { callHost, setup } from './host';
import { stringifyJson } from './json';
import { textOf } from './log';
import type { Timers } from './timers';

class FailedAssertion extends Error {}
class Exit extends Error {}

interface Test {
  readonly name: string;
  readonly body: () => unknown;
  readonly stack: string;
  failure?: Thrown;
  /** Where the host has its result, once it has ended. */
  place?: number;
}

const NEVER_SETTLES = 'It waits for a promise that never settles.';

/** Takes a script through its stages: the script itself, then each of its tests, each with its promises and timers. */
export class Driver {
  private readonly tests: Test[] = [];
  private readonly unreported = new Set<FailedAssertion>();
  private readonly reported = new Set<unknown>();
  private readonly testOfStage = new Map<number, Test>();
  /** Absent while the script itself runs. */
  private test: Test | undefined;
  private isSettled = false;
  private isScriptStuck = false;

  constructor(private readonly timers: Timers) {}

  readonly addTest = (name: unknown, body: () => unknown): void => {
    if (typeof body !== 'function') throw new TypeError('client.test needs a name and a function.');
    this.tests.push({ name: textOf(name), body, stack: new Error().stack ?? '' });
  };

  readonly assert = (condition: unknown, message: unknown = 'The assertion failed.'): void => {
    if (condition instanceof Promise)
      throw new TypeError('client.assert was given a promise, which is always true. Await it.');
    if (condition) return;
    const failure = new FailedAssertion(textOf(message));
    this.unreported.add(failure);
    throw failure;
  };

  readonly exit = (): never => {
    throw new Exit();
  };

  /** Waits for what the script, or the current test, returned. */
  follow(result: unknown): void {
    const { test } = this;
    Promise.resolve(result)
      .then((value) => {
        if (test !== this.test) return;
        const json = setup.isExpression ? jsonOf(value) : undefined;
        if (json !== undefined) callHost('setValue', json);
        this.isSettled = true;
      })
      .catch((error: unknown) => this.threw(error));
  }

  threw(error: unknown): void {
    this.isSettled = true;
    this.timers.clearAll();
    this.report(error, this.test);
  }

  /** Called whenever no promise job is left. Returns false when all stages have run. */
  advance(): boolean {
    if (!this.timers.isEmpty) {
      this.guarded(() => this.timers.runNext());
      return true;
    }
    this.endStage();
    const test = (this.test = this.tests[this.testOfStage.size]);
    if (!test) return false;
    this.isSettled = false;
    this.testOfStage.set(callHost('testStarted'), test);
    this.guarded(() => this.follow(test.body()));
    return true;
  }

  /** A promise was rejected in this stage, and nothing ever handled that. */
  lost(error: unknown, stage: number): void {
    if (this.reported.has(error)) return;
    const test = this.testOfStage.get(stage);
    const hadFailed = test?.failure !== undefined;
    this.report(error, test);
    if (test?.failure && !hadFailed) callHost('testEnded', test.name, test.stack, test.failure, test.place);
  }

  finish(): void {
    // A script is often stuck because of a lost error, which is then the failure that counts.
    if (this.isScriptStuck) callHost('fail', { message: `The script cannot end. ${NEVER_SETTLES}`, stack: '' });
    for (const { message } of this.unreported) callHost('log', 'warn', `A failed assertion was caught: ${message}`);
  }

  private report(error: unknown, test: Test | undefined): void {
    if (error instanceof Exit) return;
    const thrown = describe(error);
    if (error instanceof Error) this.reported.add(error);
    if (error instanceof FailedAssertion) this.unreported.delete(error);
    if (test) test.failure ??= thrown;
    else if (error instanceof FailedAssertion) callHost('testEnded', thrown.message, '', thrown);
    else callHost('fail', thrown);
  }

  private endStage(): void {
    const { test, isSettled } = this;
    if (test) {
      const failure = test.failure ?? (isSettled ? null : { message: NEVER_SETTLES, stack: '' });
      test.place = callHost('testEnded', test.name, test.stack, failure);
    } else this.isScriptStuck = !isSettled;
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.threw(error);
    }
  }
}

/** JSON would turn these into nothing or null, which differ from anything and count as false. */
function jsonOf(value: unknown): string | undefined {
  if (value === Infinity || value === -Infinity) return value > 0 ? '1e999' : '-1e999';
  const json = stringifyJson(value);
  if (json === undefined && typeof value === 'function') throw new TypeError('The value is a function. Call it.');
  return json;
}

function describe(error: unknown): Thrown {
  if (!(error instanceof Error)) return { message: `The script threw ${textOf(error)}`, stack: '' };
  const text = error.name === 'Error' ? error.message : `${error.name}: ${error.message}`;
  return { message: text + hintFor(error), stack: error.stack ?? '' };
}

function hintFor({ name, message }: Error): string {
  if (name === 'TypeError' && /bigint/i.test(message)) {
    return '. An integer too long for a JavaScript number is a BigInt: write 1n for 1, or convert it with Number().';
  }
  if (name === 'RangeError' && /call stack/.test(message)) {
    return '. A stack overflow mostly comes from a function that calls itself without end.';
  }
  if (name === 'ReferenceError' && /^'?(require|process|fetch|XMLHttpRequest|Buffer|module|exports)\b/.test(message)) {
    return '. Node and the network are not supported in scripts; "import" reads local files.';
  }
  if (name === 'ReferenceError' && setup.isExpression) {
    return '. "js" knows response, request, client and variables; httpYac\'s named responses and Node are not supported.';
  }
  return '';
}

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
}

const NEVER_SETTLES = 'It waits for a promise that never settles.';

/** Takes a script through its stages: the script itself, then each of its tests, each with its promises and timers. */
export class Driver {
  private readonly tests: Test[] = [];
  private readonly unreported = new Set<FailedAssertion>();
  private nextTest = 0;
  /** Absent while the script itself runs. */
  private test: Test | undefined;
  private isSettled = false;
  private failure: Thrown | undefined;

  constructor(private readonly timers: Timers) {}

  readonly addTest = (name: unknown, body: () => unknown): void => {
    if (typeof body !== 'function') throw new TypeError('client.test needs a name and a function.');
    this.tests.push({ name: textOf(name), body, stack: new Error().stack ?? '' });
  };

  readonly assert = (condition: unknown, message: unknown = 'The assertion failed.'): void => {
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
        const json = setup.isExpression ? stringifyJson(value) : undefined;
        if (json !== undefined) callHost('setValue', json);
        this.isSettled = true;
      })
      .catch((error: unknown) => this.threw(error));
  }

  threw(error: unknown): void {
    this.isSettled = true;
    this.timers.clearAll();
    if (error instanceof Exit) return;
    const thrown = describe(error);
    if (error instanceof FailedAssertion) this.unreported.delete(error);
    if (this.test) this.failure ??= thrown;
    else if (error instanceof FailedAssertion) callHost('testEnded', thrown.message, '', thrown);
    else callHost('fail', thrown);
  }

  /** Called whenever no promise job is left. Returns false when all is done. */
  advance(): boolean {
    if (!this.timers.isEmpty) {
      this.guarded(() => this.timers.runNext());
      return true;
    }
    this.endStage();
    const test = (this.test = this.tests[this.nextTest++]);
    this.isSettled = false;
    this.failure = undefined;
    if (test) this.guarded(() => this.follow(test.body()));
    return test !== undefined;
  }

  private endStage(): void {
    // An assertion that failed in a promise which nobody awaits must not pass unseen. A `catch` may be on purpose.
    for (const swallowed of this.unreported) {
      if (setup.hasCatch) callHost('log', 'warn', `A failed assertion was caught or not awaited: ${swallowed.message}`);
      else this.threw(swallowed);
    }
    this.unreported.clear();
    if (this.test) {
      const failure = this.failure ?? (this.isSettled ? null : { message: NEVER_SETTLES, stack: '' });
      callHost('testEnded', this.test.name, this.test.stack, failure);
    } else if (!this.isSettled) callHost('fail', { message: `The script cannot end. ${NEVER_SETTLES}`, stack: '' });
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.threw(error);
    }
  }
}

function describe(error: unknown): Thrown {
  // QuickJS throws null when it has no memory even for the error.
  if (error === null) return { message: 'InternalError: out of memory', stack: '' };
  if (!(error instanceof Error)) return { message: `The script threw ${textOf(error)}`, stack: '' };
  const text = error.name === 'Error' ? error.message : `${error.name}: ${error.message}`;
  return { message: text + hintFor(error), stack: error.stack ?? '' };
}

function hintFor({ name, message }: Error): string {
  if (name === 'TypeError' && /bigint/i.test(message)) {
    return '. An integer too long for a JavaScript number is a BigInt: write 1n for 1, or convert it with Number().';
  }
  if (name === 'ReferenceError' && /^'?(require|process|fetch|XMLHttpRequest|Buffer|module|exports)\b/.test(message)) {
    return '. Node and the network are not supported in scripts; "import" reads local files.';
  }
  if (name === 'ReferenceError' && setup.isExpression) {
    return '. "js" knows response, request, client and variables; httpYac\'s named responses and Node are not supported.';
  }
  return '';
}

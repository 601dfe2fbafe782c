import { isSentAsCredential } from '../history/credentials/in-answer';
import { isRecord } from '../prepare/settings';
import type { Question } from '../prepare/variables/context';
import type { RunEvent } from '../run/events';
import { isLikelySecretName, isSecretPromptName } from '../secret-names';
import type { StateStore } from './state-store';

const KEY = 'promptAnswers';
const VERSION = 1;
const MOST_ANSWERS = 200;
const LONGEST_ANSWER = 2000;

/** The last answer to each prompt of a workspace. A secret one is never stored. */
export class PromptAnswers {
  /** By the signal of their run. Only the request that they go into shows whether they are secret. */
  private readonly unsent = new WeakMap<AbortSignal, Map<Question, string>>();

  constructor(private readonly state: StateStore) {}

  lastTo(question: Question): string | undefined {
    return isSecret(question) ? undefined : this.read().get(keyOf(question));
  }

  /** The answer is stored once its request leaves. */
  note(question: Question, answer: string, run: AbortSignal): void {
    this.unsent.set(run, (this.unsent.get(run) ?? new Map<Question, string>()).set(question, answer));
  }

  async follow(event: RunEvent, run: AbortSignal): Promise<void> {
    const answers = this.unsent.get(run);
    if (!answers || (event.type !== 'sending' && event.type !== 'finish')) return;
    const { isPrerequisite, mayLog, secrets, source } = event.attempt;
    if (!isPrerequisite) this.unsent.delete(run);
    for (const [question, answer] of answers) {
      const isCredential =
        event.type === 'sending' && isSentAsCredential(question.name, answer, source.text, event.request);
      if (!mayLog || isCredential || secrets.isIn(answer)) answers.delete(question);
    }
    if (event.type === 'sending' && !isPrerequisite)
      await Promise.all([...answers].map(([question, answer]) => this.remember(question, answer)));
  }

  async remember(question: Question, answer: string): Promise<void> {
    if (isSecret(question)) return;
    const answers = this.read();
    answers.delete(keyOf(question));
    if (answer !== '' && answer.length <= LONGEST_ANSWER) answers.set(keyOf(question), answer);
    await this.state.update(KEY, { version: VERSION, answers: [...answers].slice(-MOST_ANSWERS) });
  }

  async clear(): Promise<void> {
    await this.state.update(KEY, undefined);
  }

  /** Oldest first. */
  private read(): Map<string, string> {
    const stored = this.state.get(KEY);
    const pairs: unknown = isRecord(stored) && stored.version === VERSION ? stored.answers : [];
    return new Map(Array.isArray(pairs) ? pairs.filter(isPair) : []);
  }
}

/** Two prompts are the same if they look the same. */
function keyOf({ name, hint, defaultValue, choices }: Question): string {
  return JSON.stringify([name, hint, defaultValue, choices]);
}

/** The name may be a sentence, as in `{{$input Your PIN, please}}`, and only the hint may say what is asked for. */
function isSecret({ name, hint = '', masked }: Question): boolean {
  const names = [name, hint, ...`${name} ${hint}`.split(/[^A-Za-z\d]+|(?<=[a-z])(?=[A-Z])/)];
  return masked || names.some((each) => isSecretPromptName(each) || isLikelySecretName(each));
}

function isPair(value: unknown): value is [string, string] {
  return Array.isArray(value) && value.length === 2 && value.every((part) => typeof part === 'string');
}

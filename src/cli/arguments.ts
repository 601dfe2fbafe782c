import { parseArgs } from 'node:util';
import { InputError } from '../errors';
import type { RunOptions } from '../run/options';

export class UsageError extends InputError {
  override readonly name = 'UsageError';
}

interface Flag {
  readonly type: 'string' | 'boolean';
  readonly short?: string;
  readonly multiple?: boolean;
}

type FlagValues<Flags extends Record<string, Flag>> = {
  readonly [Name in keyof Flags]?: Flags[Name]['type'] extends 'boolean'
    ? boolean
    : Flags[Name]['multiple'] extends true
      ? string[]
      : string;
};

/** Reads the words after a command: at least one path, and the flags that the command knows. */
export function parseArguments<const Flags extends Record<string, Flag>>(
  command: string,
  words: readonly string[],
  known: Flags,
): { paths: string[]; flags: FlagValues<Flags> } {
  // Not strict, because Node's own messages speak to the programmer.
  const { values, positionals, tokens } = parseArgs({ args: [...words], options: known, strict: false, tokens: true });
  const seen = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const flag = Object.hasOwn(known, name) ? known[name] : undefined;
    if (!flag) throw new UsageError(`${rawName} is not an option of "reqline ${command}". See "reqline --help".`);
    if (flag.type === 'boolean') {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    } else if (!value || (!inlineValue && /^--?[a-z]/i.test(value))) {
      throw new UsageError(`${rawName} needs a value.`);
    } else if (seen.has(name) && !flag.multiple) {
      throw new UsageError(`${rawName} can be given only once.`);
    }
    seen.add(name);
  }
  if (positionals.length === 0) throw new UsageError(`"reqline ${command}" needs a path. See "reqline --help".`);
  return { paths: positionals, flags: values };
}

export const VARIABLE_FLAGS = { env: { type: 'string', short: 'e' }, var: { type: 'string', multiple: true } } as const;

export function variableChoices(
  flags: FlagValues<typeof VARIABLE_FLAGS>,
): Pick<RunOptions, 'environment' | 'variables'> {
  return { environment: flags.env, variables: new Map(flags.var?.map(variableOf)) };
}

/** The message leaves the text out, which may be a password whose name was forgotten. */
function variableOf(text: string): [name: string, value: string] {
  const equals = text.indexOf('=');
  const name = text.slice(0, Math.max(equals, 0)).trim();
  if (!name) throw new UsageError('--var needs a name and a value, as in --var id=7.');
  return [name, text.slice(equals + 1)];
}

import fs from 'node:fs';
import path from 'node:path';
import type { RunOptions } from '../../run/options';
import { parseTimeout } from '../../syntax/directives';
import { parseArguments, UsageError, VARIABLE_FLAGS, variableChoices } from '../arguments';
import type { SettingOverrides } from '../workspaces';

const MOST_PARALLEL = 1000;

const FLAGS = {
  name: { type: 'string', short: 'n', multiple: true },
  line: { type: 'string', short: 'l', multiple: true },
  ...VARIABLE_FLAGS,
  data: { type: 'string' },
  shard: { type: 'string' },
  'dry-run': { type: 'boolean' },
  bail: { type: 'boolean' },
  fail: { type: 'boolean' },
  parallel: { type: 'string' },
  rate: { type: 'string' },
  timeout: { type: 'string' },
  proxy: { type: 'string' },
  cacert: { type: 'string', multiple: true },
  insecure: { type: 'boolean', short: 'k' },
  quiet: { type: 'boolean', short: 'q' },
  verbose: { type: 'boolean', short: 'v' },
  json: { type: 'boolean' },
  junit: { type: 'string' },
  'reveal-secrets': { type: 'boolean' },
} as const;

export interface Selection {
  readonly paths: readonly string[];
  readonly names: readonly string[];
  readonly lines: readonly number[];
  /** `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
}

export interface OutputFlags {
  readonly quiet: boolean;
  readonly verbose: boolean;
  readonly json: boolean;
  /** Absolute. */
  readonly junitFile?: string;
  readonly revealsSecrets: boolean;
}

export interface RunFlags {
  readonly selection: Selection;
  readonly dataFile?: string;
  readonly settings: SettingOverrides;
  readonly engine: Omit<RunOptions, 'signal'>;
  readonly output: OutputFlags;
}

export function parseRunFlags(words: readonly string[]): RunFlags {
  const { paths, flags } = parseArguments('run', words, FLAGS);
  const { quiet = false, verbose = false, json = false } = flags;
  if (quiet && verbose) throw new UsageError('--quiet and --verbose cannot be used together.');
  return {
    selection: {
      paths,
      names: flags.name ?? [],
      lines: (flags.line ?? []).map((text) => wholeNumber('--line', text)),
      shard: given(flags.shard, shardOf),
    },
    dataFile: flags.data,
    settings: { proxy: flags.proxy, caFiles: flags.cacert?.map(authorityFile) },
    engine: {
      ...variableChoices(flags),
      dryRun: flags['dry-run'],
      bail: flags.bail,
      failOnErrorStatus: flags.fail,
      parallel: given(flags.parallel, (text) => wholeNumber('--parallel', text, MOST_PARALLEL)),
      requestsPerSecond: given(flags.rate, rateOf),
      idleTimeoutMs: given(flags.timeout, timeoutOf),
      insecure: flags.insecure,
    },
    output: {
      quiet,
      verbose,
      json,
      junitFile: given(flags.junit, reportFile),
      revealsSecrets: flags['reveal-secrets'] ?? false,
    },
  };
}

function given<T>(text: string | undefined, read: (text: string) => T): T | undefined {
  return text === undefined ? undefined : read(text);
}

function wholeNumber(flag: string, text: string, largest = Infinity): number {
  const value = /^\d+$/.test(text) ? Number(text) : 0;
  if (value >= 1 && value <= largest) return value;
  throw new UsageError(
    `${flag} needs a whole number from 1${largest < Infinity ? ` to ${largest}` : ''}, not "${text}".`,
  );
}

function rateOf(text: string): number {
  const rate = /^\d*\.?\d+$/.test(text) ? Number(text) : 0;
  if (rate >= 0.001) return rate;
  throw new UsageError(`--rate needs a number of requests a second, 0.001 or more, such as 20 or 0.5, not "${text}".`);
}

function timeoutOf(text: string): number {
  const milliseconds = parseTimeout(text);
  if (milliseconds !== undefined) return milliseconds;
  throw new UsageError(`--timeout needs a time such as 30, 500ms or 2m, not "${text}".`);
}

function shardOf(text: string): Selection['shard'] {
  const [, index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(`--shard needs a part and the number of parts, from 1/4 to 4/4 for example, not "${text}".`);
}

function authorityFile(written: string): string {
  if (!fs.existsSync(written)) throw new UsageError(`The file ${written} of --cacert does not exist.`);
  return path.resolve(written);
}

/** `--junit a.http b.http`, with the report's name forgotten, must not replace a request file. */
function reportFile(written: string): string {
  if (/\.(?:http|rest)$/i.test(written) || /[\\/]$/.test(written) || fs.existsSync(`${written}/.`))
    throw new UsageError(`--junit needs the name of the report to write, such as report.xml, not "${written}".`);
  return path.resolve(written);
}

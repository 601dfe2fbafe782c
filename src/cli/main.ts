#!/usr/bin/env node
import { ReqlineError } from '../errors';
import { parseArguments, UsageError, VARIABLE_FLAGS, variableChoices } from './arguments';
import { ExitStatus, statusOfError } from './exit-status';
import { runCommand } from './run/command';
import { Terminal } from './terminal/terminal';

async function dispatch([command, ...words]: readonly string[], terminal: Terminal): Promise<number> {
  if (command === '--version' || command === '-V') return (await import('./help')).versionCommand(terminal);
  if (command === undefined || [command, ...words].some(asksForHelp) || command === 'help')
    return (await import('./help')).helpCommand(command, terminal);
  switch (command) {
    case 'run':
      return runCommand(words, terminal);
    case 'list': {
      const { paths, flags } = parseArguments(command, words, { json: { type: 'boolean' } });
      return (await import('./list')).listCommand(paths, flags.json ?? false, terminal);
    }
    case 'check': {
      const { paths, flags } = parseArguments(command, words, VARIABLE_FLAGS);
      return (await import('./check')).checkCommand(paths, variableChoices(flags), terminal);
    }
    case 'import': {
      const { paths, flags } = parseArguments(command, words, { out: { type: 'string' } });
      const [file, second] = paths;
      if (file === undefined || second !== undefined || flags.out === undefined)
        throw new UsageError('Give one file and a folder, as in "reqline import FILE --out DIR".');
      return (await import('./import')).importCommand(file, flags.out, terminal);
    }
    default:
      throw new UsageError(`"${command}" is not a command. Use run, list, check or import.`);
  }
}

function asksForHelp(word: string): boolean {
  return word === '--help' || word === '-h';
}

async function main(): Promise<number> {
  const terminal = new Terminal();
  try {
    const status = await dispatch(process.argv.slice(2), terminal);
    await terminal.out.flush();
    return status;
  } catch (error) {
    const { failureLine } = await import('./report/failures');
    if (error instanceof ReqlineError) await terminal.err.line(failureLine(error));
    else await terminal.err.line(`reqline: unexpected error: ${error instanceof Error ? error.stack : String(error)}`);
    return error instanceof ReqlineError ? statusOfError(error) : ExitStatus.transfer;
  }
}

// A run that somehow never settles must not look like a success.
process.exitCode = ExitStatus.transfer;
void main().then((status) => (process.exitCode = status));

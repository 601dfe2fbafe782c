import { UndefinedError } from '../../prepare/errors';
import type { RequestResult, RunEvent } from '../../run/events';
import { Session } from '../../run/session';
import { ExitStatus, statusOfResult } from '../exit-status';
import { chooseReporters } from '../report/choose';
import type { Reporter } from '../report/reporter';
import type { Terminal } from '../terminal/terminal';
import { Workspaces } from '../workspaces';
import { parseRunFlags } from './flags';
import { CommandHost } from './host';
import { Interruption } from './interruption';
import { findTargets, onlyRequestOf, shardOf } from './targets';

export async function runCommand(words: readonly string[], terminal: Terminal): Promise<number> {
  const flags = parseRunFlags(words);
  const { selection, engine, dataFile } = flags;
  const all = await findTargets(selection, new Workspaces(flags.settings));
  if (engine.environment !== undefined)
    await (await import('./environment-name')).requireEnvironment(engine.environment, all);
  const rows = dataFile === undefined ? undefined : await (await import('./data-rows')).readRows(dataFile);
  const targets = shardOf(all, selection.shard);

  const interruption = new Interruption();
  let isBodyUnwanted = false;
  const reporters = await chooseReporters({
    terminal,
    flags,
    onlyRequest: onlyRequestOf(all),
    signal: interruption.signal,
    stopUnreadStream(isWholeOutput) {
      isBodyUnwanted = isWholeOutput;
      interruption.cancel();
    },
  });
  let status: number = ExitStatus.ok;
  let lackedVariable = false;
  const listeners = reporters.filter((reporter) => reporter.listen !== undefined);
  const listener = (event: RunEvent): void | Promise<void> => {
    if (event.type === 'waiting')
      void import('../report/long-stream').then(({ tellOfStream }) => tellOfStream(event, { terminal, flags }));
    const writes = listeners.flatMap((reporter) => reporter.listen?.(event) ?? []);
    if (writes.length > 0) return Promise.all(writes).then(() => undefined);
  };
  const piped = reporters.find((reporter) => reporter.outletFor !== undefined);
  const outletFor = piped?.outletFor?.bind(piped);
  const report = (result: RequestResult): void | Promise<void> => {
    if (isBodyUnwanted && result.outcome === 'cancelled') return;
    status = Math.max(status, statusOfResult(result));
    lackedVariable ||= result.error instanceof UndefinedError;
    return reportInTurn(reporters, result);
  };

  const session = new Session(new CommandHost(targets, engine.variables, terminal));
  const started = Date.now();
  try {
    const summary = await session.run(targets, {
      ...engine,
      rows,
      signal: interruption.signal,
      listener,
      report,
      outletFor,
    });
    const wasInterrupted = interruption.signal.aborted && !isBodyUnwanted;
    if (wasInterrupted) status = interruption.status ?? ExitStatus.cancelled;
    for (const reporter of reporters)
      await reporter.end?.({ summary, durationMs: Date.now() - started, wasInterrupted });
    if (lackedVariable && rows) await terminal.err.line(`The variables of ${dataFile} are: ${rows.names.join(', ')}.`);
    return status;
  } finally {
    await session.dispose();
  }
}

/** Waits only for those that have something to write, which in a quiet run is mostly none. */
function reportInTurn(reporters: readonly Reporter[], result: RequestResult, from = 0): void | Promise<void> {
  for (let index = from; index < reporters.length; index++) {
    const writing = reporters[index]?.report?.(result);
    if (writing) return writing.then(() => reportInTurn(reporters, result, index + 1));
  }
}

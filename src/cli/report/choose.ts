import type { Reporter, ReportContext } from './reporter';
import type { WarningPrinter } from './warnings';

/** Each is loaded only if it is used, so that a quiet run which goes well loads none. */
export async function chooseReporters(context: ReportContext): Promise<Reporter[]> {
  const { quiet, json, junitFile } = context.flags.output;
  const reporters: Reporter[] = [warningsOnly(context)];
  if (!quiet && context.terminal.canShowStatus) reporters.push(new (await import('./progress')).ProgressLine(context));
  if (json) reporters.push(new (await import('./json')).JsonReport(context));
  if (json || quiet) reporters.push(failuresOnly(context));
  else reporters.push(...(await import('./readable')).readableReporters(context));
  if (junitFile) reporters.push(new (await import('./junit')).JunitReport(junitFile, context));
  return reporters;
}

/** As the request leaves, since a stream may never end. */
function warningsOnly(context: ReportContext): Reporter {
  let printer: Promise<WarningPrinter> | undefined;
  const print: WarningPrinter['print'] = async (warned) => {
    printer ??= import('./warnings').then(({ WarningPrinter }) => new WarningPrinter(context));
    await (await printer).print(warned);
  };
  return {
    listen: (event) => (event.type === 'sending' && event.warnings.length > 0 ? print(event) : undefined),
    report: (result) => (result.warnings?.length ? print(result) : undefined),
  };
}

function failuresOnly({ terminal, flags }: ReportContext): Reporter {
  return {
    report(result) {
      if (result.outcome === 'passed' || result.outcome === 'skipped') return;
      return import('./failures').then(({ failureLines }) =>
        terminal.err.line(failureLines(result, flags.output).join('\n')),
      );
    },
  };
}

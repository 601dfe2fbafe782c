import { Mask } from '../../prepare/mask';
import type { RunEvent } from '../../run/events';
import { displayPath } from '../request-files';
import type { ReportContext } from './reporter';

const told = new Set<string>();

/** Says why the run does not go on, once for each place. A request with a count has said how long to wait. */
export async function tellOfStream(
  { attempt, events }: RunEvent & { type: 'waiting' },
  { terminal, flags }: Pick<ReportContext, 'terminal' | 'flags'>,
): Promise<void> {
  const place = `${displayPath(attempt.source.file)}:${attempt.source.line}`;
  if (events !== undefined || told.has(place)) return;
  told.add(place);
  const advice = 'To end it and go on, put "# @stop-after 5s" or "# @stop-after 10 events" above the request.';
  await terminal.err.line(`${new Mask(attempt, flags.output).text(place)}: waiting for a stream to end. ${advice}`);
}

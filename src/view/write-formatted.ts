import { once } from 'node:events';
import { diskFault, SaveError } from '../body/errors';
import type { ReceivedBody } from '../body/response';
import { Spool } from '../body/spool';
import { formattedLayoutOf, type BodyKind } from './body-kind';
import { readableCopy, traitsOf } from './readable-body';
import { startWorker } from './start-worker';

const EXTENSIONS: Partial<Record<BodyKind, string>> = {
  json: '.json',
  ndjson: '.jsonl',
  xml: '.xml',
  svg: '.xml',
  html: '.html',
  yaml: '.yaml',
  javascript: '.js',
  css: '.css',
  csv: '.csv',
  tsv: '.tsv',
};

/** The extension that gives the output of `writeFormatted` its language in an editor. */
export async function formattedExtension(body: ReceivedBody, contentType: string | undefined): Promise<string> {
  return EXTENSIONS[(await traitsOf(body, contentType)).kind] ?? '.txt';
}

/**
 * Writes as much of a body as has arrived to a file, as the panel shows it, in UTF-8: JSON, XML and HTML formatted,
 * binary data in hex, anything else as it came. The work is done in a worker, in bounded memory.
 */
export async function writeFormatted(
  body: ReceivedBody,
  contentType: string | undefined,
  file: string,
  preamble = '',
  chosenEncoding?: string,
): Promise<void> {
  const release = body.hold();
  try {
    const traits = await traitsOf(body, contentType, chosenEncoding);
    const layout = formattedLayoutOf(traits.kind);
    const arrived = body.state === 'arriving' ? Spool.ofFile(await body.toFile(), body.size) : body;
    const copy = layout === 'hex' ? undefined : readableCopy(arrived, traits);
    try {
      await copy?.done;
      const source = copy?.body ?? arrived;
      const extent = { size: source.size, state: body.state };
      const worker = startWorker({
        type: 'format',
        file: await source.toFile(),
        stamp: source.stamp,
        extent,
        layout,
        target: file,
        preamble,
      });
      await once(worker, 'exit');
    } finally {
      copy?.dispose();
    }
  } catch (cause) {
    throw new SaveError(`Could not write the formatted body: ${diskFault(cause)}.`, { cause });
  } finally {
    release();
  }
}

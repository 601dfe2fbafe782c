import { located, ReqlineError } from '../errors';
import { sourceOf } from '../run/source';
import { ExitStatus, statusOfError } from './exit-status';
import { failureLine } from './report/failures';
import { displayPath, findRequestFiles, readDocument } from './request-files';
import { printableJson } from '../printable';
import type { Terminal } from './terminal/terminal';
import { Workspaces } from './workspaces';

interface ListedRequest {
  readonly file: string;
  readonly line: number;
  readonly name: string | null;
  readonly method: string;
  readonly url: string;
}

/** A file that cannot be read is reported, and the others are still listed. */
export async function listCommand(paths: readonly string[], asJson: boolean, { out, err }: Terminal): Promise<number> {
  const workspaces = new Workspaces();
  const listed: ListedRequest[] = [];
  let status: number = ExitStatus.ok;
  for (const file of findRequestFiles(paths)) {
    const access = await workspaces.accessFor(file);
    const shown = displayPath(file);
    try {
      const document = await readDocument(file, access);
      for (const request of document.requests) {
        const { line, name = null, method, url } = sourceOf(file, document, request);
        listed.push({ file: shown, line, name, method, url });
      }
    } catch (error) {
      if (!(error instanceof ReqlineError)) throw error;
      located(error, { file, line: 1 });
      await err.line(failureLine(error));
      status = statusOfError(error);
    }
  }
  if (asJson) await out.write(`${printableJson(listed, 2)}\n`);
  else if (listed.length > 0) await out.line(tableOf(listed));
  return status;
}

function tableOf(listed: readonly ListedRequest[]): string {
  const placeOf = ({ file, line }: ListedRequest): string => `${file}:${line}`;
  const placeWidth = listed.reduce((widest, request) => Math.max(widest, placeOf(request).length), 0);
  const rowOf = (request: ListedRequest): string => {
    const { name, method, url } = request;
    return `${placeOf(request).padEnd(placeWidth)}  ${method.padEnd(6)} ${url}${name === null ? '' : `  # ${name}`}`;
  };
  return listed.map(rowOf).join('\n');
}

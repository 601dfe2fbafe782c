import { InputError } from '../../errors';
import { checkSendable } from '../../history/recorded-request';
import type { RequestSource } from '../../run/events';
import { parse } from '../../syntax/parser';
import type { HttpDocument, RequestNode } from '../../syntax/tree';

/** A request's file as it is now. */
export interface PresentFile {
  readonly path: string;
  readonly file: HttpDocument;
  /** Absent for a request that was removed, or a link that was followed. */
  readonly request: RequestNode | undefined;
}

export interface SentPlace {
  /** If the request is not in its file, this has it below the file's text. */
  readonly document: HttpDocument;
  readonly request: RequestNode;
  readonly isInFile: boolean;
}

export class RequestGoneError extends InputError {
  override readonly name = 'RequestGoneError';

  constructor() {
    super('This request is not in its file. Send it from where it is now, or add its link as a request.');
  }
}

/** Where a request that was sent stands now, which decides what its variables mean. */
export function placeOfSent({ file, request: found }: PresentFile, source: RequestSource): SentPlace {
  if (found) return { document: file, request: found, isInFile: true };
  checkSendable(source);
  const document = parse(`${file.text}\n###\n${source.text}`);
  const request = document.requests.at(-1);
  if (!request || request.start < file.text.length) throw new RequestGoneError();
  return { document, request, isInFile: false };
}

import { checkSendable } from '../../history/recorded-request';
import type { RequestSource } from '../../run/events';
import { parse } from '../../syntax/parser';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { findRequest, RequestGoneError } from './request-edits';

export interface SentPlace {
  readonly document: HttpDocument;
  readonly request: RequestNode;
  /** False for a request that was removed, or a link that was followed. `document` then has it below the file's text. */
  readonly isInFile: boolean;
}

/** Where a request that was sent stands now, which decides what its variables mean. */
export function placeOfSent(file: HttpDocument, source: RequestSource): SentPlace {
  try {
    return { document: file, request: findRequest(file, source), isInFile: true };
  } catch (error) {
    if (!(error instanceof RequestGoneError)) throw error;
    checkSendable(source);
    const document = parse(`${file.text}\n###\n${source.text}`);
    const request = document.requests.at(-1);
    if (!request || request.start < file.text.length) throw error;
    return { document, request, isInFile: false };
  }
}

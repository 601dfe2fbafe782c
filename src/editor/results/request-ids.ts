import fs from 'node:fs';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { takePairs, traitsOf, type Traits } from './traits';

const MOST_FILES = 500;
const MOST_REMOVED = 2000;

type Ids = Map<RequestNode, string>;

interface Version {
  readonly document: HttpDocument;
  readonly ids: Ids;
}

/**
 * Gives each request an id that it keeps when it is named, renamed, retitled, edited under its name, or moved. Each
 * version of a file is compared with the last one seen, so it makes no difference how the text came to change.
 */
export class RequestIds {
  private readonly known = new WeakMap<HttpDocument, Ids>();
  /** The file that was changed longest ago comes first. */
  private readonly latest = new Map<string, Version>();
  /** The file of each request that has been sent. */
  private readonly homes = new Map<string, string>();
  /** Sent requests that have left their file, and may be pasted or typed again. */
  private readonly removed = new Map<string, Traits>();
  private count = 0;

  idOf(file: string, document: HttpDocument, request: RequestNode): string {
    const id = this.idsIn(file, document).get(request);
    if (id === undefined) throw new Error('The request is not in that document.');
    return id;
  }

  find(file: string, document: HttpDocument, id: string): RequestNode | undefined {
    for (const [request, own] of this.idsIn(file, document)) if (own === id) return request;
    return undefined;
  }

  /** From now on the request is also followed through a cut and paste. */
  noteSent(id: string, file: string): void {
    if (!this.homes.has(id)) this.homes.set(id, file);
  }

  /** Where a request that was sent was last seen. */
  fileOf(id: string): string | undefined {
    return this.homes.get(id);
  }

  idsIn(file: string, document: HttpDocument): ReadonlyMap<RequestNode, string> {
    const known = this.known.get(document);
    if (known) return known;
    const before = this.latest.get(file) ?? this.takeRenamed(file, document);
    const ids: Ids = before ? this.carryOver(before, file, document) : new Map<RequestNode, string>();
    for (const request of document.requests) {
      const id = ids.get(request);
      if (id === undefined) ids.set(request, `#${++this.count}`);
      else if (this.homes.has(id)) this.homes.set(id, file);
    }
    this.known.set(document, ids);
    this.latest.delete(file);
    this.latest.set(file, { document, ids });
    for (const oldest of this.latest.keys()) if (this.latest.size > MOST_FILES) this.latest.delete(oldest);
    return ids;
  }

  /** For a file on disk: the same text in a file that is gone, or that was untitled. */
  private takeRenamed(heir: string, { text, requests }: HttpDocument): Version | undefined {
    for (const [file, version] of requests.length > 0 ? this.latest : []) {
      if (version.document.text !== text || fs.existsSync(file) || !fs.existsSync(heir)) continue;
      this.latest.delete(file);
      // It may still be open, and no two requests may answer to one id.
      this.known.delete(version.document);
      return version;
    }
    return undefined;
  }

  private carryOver(before: Version, file: string, document: HttpDocument): Ids {
    const ids: Ids = new Map();
    const unmatched = new Map<string, Traits>();
    const arrivals = new Map<RequestNode, Traits>();
    const [olds, news] = [before.document.requests, document.requests];
    const { head, tail } = unchangedEnds(before.document, document);
    for (const [index, request] of olds.entries()) {
      const id = before.ids.get(request) as string;
      if (index < head) ids.set(news[index] as RequestNode, id);
      else if (index >= olds.length - tail) ids.set(news[index + news.length - olds.length] as RequestNode, id);
      else unmatched.set(id, traitsOf(before.document, request));
    }
    for (const request of news.slice(head, news.length - tail)) arrivals.set(request, traitsOf(document, request));

    const removedHere = (): Map<string, Traits> =>
      new Map([...this.removed].filter(([id]) => this.homes.get(id) === file));
    const claim = (from: Map<string, Traits>, ...by: (keyof Traits)[]): void => {
      for (const [id, request] of arrivals.size > 0 ? takePairs(from, arrivals, by) : []) {
        ids.set(request, id);
        this.removed.delete(id);
      }
    };
    // From the surest likeness to the loosest.
    claim(unmatched, 'whole');
    claim(removedHere(), 'whole');
    claim(this.removed, 'whole');
    claim(unmatched, 'wording');
    claim(removedHere(), 'wording');
    claim(unmatched, 'label', 'message');
    claim(removedHere(), 'label');

    for (const [id, traits] of unmatched) if (this.homes.has(id)) this.removed.set(id, traits);
    for (const oldest of this.removed.keys()) if (this.removed.size > MOST_REMOVED) this.removed.delete(oldest);
    return ids;
  }
}

/** How many requests at the start, and how many at the end, are written the same in both. */
function unchangedEnds(before: HttpDocument, after: HttpDocument): { head: number; tail: number } {
  const textAt = ({ text, requests }: HttpDocument, index: number): string => {
    const request = requests.at(index);
    return text.slice(request?.start, request?.end);
  };
  const most = Math.min(before.requests.length, after.requests.length);
  let head = 0;
  let tail = 0;
  while (head < most && textAt(before, head) === textAt(after, head)) head++;
  while (head + tail < most && textAt(before, -1 - tail) === textAt(after, -1 - tail)) tail++;
  return { head, tail };
}

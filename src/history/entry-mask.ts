import type { Header } from '../headers';
import { Mask } from '../prepare/mask';
import { Secrets } from '../prepare/secrets';
import type { Hop } from '../transport/exchange';
import { Concealer } from './credentials/concealer';
import { withoutCredentials } from './credentials/in-source';
import { partsOfHeader, urlParts } from './credentials/parts';
import type { EntryDetails, EntrySummary } from './entry';

/** A shorter one, such as the value of `theme=dark`, is masked where it is typed but not sought in the response. */
const SHORTEST_SOUGHT = 8;

/** Masks one entry: the session's secrets, and the request's own credentials wherever they show. */
export class EntryMask {
  readonly mask: Mask;
  private readonly text: string;

  /** `text` is the request as its file has it, and `headers` are those that were made from it. */
  constructor(text: string, headers: readonly Header[], sessionSecrets?: Secrets) {
    const concealer = new Concealer();
    const concealed = withoutCredentials(text, concealer);
    for (const { name, value } of headers) {
      const partsOf = partsOfHeader(name);
      if (partsOf) concealer.conceal(value, partsOf);
    }
    const secrets = new Secrets(sessionSecrets);
    for (const value of concealer.values) if (value.length >= SHORTEST_SOUGHT) secrets.add(value);
    this.mask = new Mask({ secrets }, { revealsSecrets: false });
    this.text = this.mask.text(concealed);
  }

  summary(summary: EntrySummary): EntrySummary {
    const { mask } = this;
    const { key, name, method, url } = summary.source;
    const written = (text: string): string => mask.text(new Concealer().conceal(text, urlParts));
    const lead = `${method} `;
    return {
      ...summary,
      source: {
        ...summary.source,
        // A request without a name is known by its method and URL.
        key: name === undefined && key.startsWith(lead) ? lead + written(key.slice(lead.length)) : mask.text(key),
        name: name && mask.text(name),
        url: written(url),
      },
      url: mask.url(summary.url),
    };
  }

  /** All but the bytes of the two bodies. */
  details({ request, response, error, checks, logs, notes, warnings }: EntryDetails): EntryDetails {
    const { mask } = this;
    const optional = (text: string | undefined): string | undefined => text && mask.text(text);
    return {
      text: this.text,
      request: { ...request, headers: mask.headers(request.headers) },
      response: response && {
        ...response,
        url: mask.url(response.url),
        statusText: mask.text(response.statusText),
        headers: mask.headers(response.headers),
        contentType: optional(response.contentType),
        hops: response.hops.map((hop) => maskedHop(hop, mask)),
        trailers: mask.headers(response.trailers),
      },
      error: error && { ...error, message: mask.text(error.message) },
      checks: checks.map((check) => ({
        ...check,
        name: mask.text(check.name),
        message: optional(check.message),
        expected: optional(check.expected),
        actual: optional(check.actual),
      })),
      logs: logs.map(({ level, text }) => ({ level, text: mask.text(text) })),
      notes: notes.map((note) => mask.text(note)),
      warnings: warnings?.map(({ message, location }) => ({ message: mask.text(message), location })),
    };
  }
}

function maskedHop(hop: Hop, mask: Mask): Hop {
  return {
    ...hop,
    statusText: mask.text(hop.statusText),
    headers: mask.headers(hop.headers),
    sent: { ...hop.sent, url: mask.url(hop.sent.url), headers: mask.headers(hop.sent.headers) },
    interim: hop.interim.map(({ status, statusText, headers }) => ({
      status,
      statusText: mask.text(statusText),
      headers: mask.headers(headers),
    })),
    remoteAddress: hop.remoteAddress && mask.text(hop.remoteAddress),
  };
}

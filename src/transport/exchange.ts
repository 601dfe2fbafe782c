import type { Header } from '../headers';
import type { OutgoingRequest } from '../prepare/request';

/** Absolute paths. `cert` and `key` may be PEM or DER. */
export interface ClientCertificate {
  readonly cert?: string;
  readonly key?: string;
  readonly pfx?: string;
  readonly passphrase?: string;
}

export interface TlsSettings {
  readonly verify: boolean;
  readonly caFiles: readonly string[];
  /** By `host:port` or `host`; the more exact key wins. */
  readonly clientCertificates: Readonly<Record<string, ClientCertificate>>;
  /** By `host:port`: the SHA-256 fingerprint of the one certificate accepted there although it fails verification. */
  readonly trustedCertificates: Readonly<Record<string, string>>;
}

export interface ProxySettings {
  /** From a setting or flag; wins over the variables. Loopback still goes direct. */
  readonly url?: string;
  /** From `# @proxy`: used for this request whatever its host, loopback too. */
  readonly forcedUrl?: string;
  /** Hosts that go direct, in `NO_PROXY` form, besides those of the variable. */
  readonly bypass: readonly string[];
  /** Where `HTTP_PROXY`, `HTTPS_PROXY`, `ALL_PROXY` and `NO_PROXY` are read, in either case. */
  readonly variables: Readonly<Record<string, string | undefined>>;
}

export interface CookieStore {
  headerFor(url: string): Promise<string | undefined>;
  remember(url: string, setCookies: readonly string[]): Promise<void>;
}

/** Consulted for each hop that stays on the request's origin. Both methods return the complete list of headers. */
export interface Authenticator {
  /** Called last, with the headers as they would go out, Host, cookies and Content-Length included. */
  sign?(request: OutgoingRequest, signal: AbortSignal): Promise<readonly Header[]>;
  /**
   * Called on a 401, at most twice for one URL, with the headers as typed. The request goes out again with the returned
   * headers, completed and signed anew; `undefined` accepts the 401.
   */
  answer?(request: OutgoingRequest, challenge: readonly Header[]): Promise<readonly Header[] | undefined>;
}

export interface Progress {
  readonly direction: 'upload' | 'download';
  readonly bytes: number;
  readonly total?: number;
  readonly bytesPerSecond: number;
  readonly remainingMs?: number;
}

export interface SendOptions {
  readonly signal: AbortSignal;
  readonly followRedirects: boolean;
  /** 0 is no limit. */
  readonly connectTimeoutMs: number;
  /** The longest silence; 0 is no limit. */
  readonly idleTimeoutMs: number;
  /** From `# @retry N`. */
  readonly retries: number;
  readonly tls: TlsSettings;
  /** Absent for a direct connection. */
  readonly proxy?: ProxySettings;
  readonly cookies?: CookieStore;
  readonly authenticator?: Authenticator;
  /** A header for which this is true does not follow a redirect to another origin. */
  readonly holdsSecret?: (headerValue: string) => boolean;
  /** For a WebSocket: the socket of a 101 response is handed to the caller, and a proxy is asked for a tunnel. */
  readonly keepUpgraded?: boolean;
  /** Called a few times a second at most, and not at all for a quick transfer. */
  readonly onProgress?: (progress: Progress) => void;
  /** Something the user should know that is no failure: a retry, a resumed download, a body that did not decode. */
  readonly onNote?: (note: string) => void;
}

/** Milliseconds. A phase that did not happen, as on a kept-alive connection, is absent. */
export interface Timings {
  /** When the hop began, counted from the start of the first. */
  start: number;
  dns?: number;
  connect?: number;
  tls?: number;
  wait: number;
  download?: number;
}

export interface CertificateSummary {
  readonly subject: string;
  readonly issuer: string;
  readonly validTo: string;
  readonly fingerprint: string;
  /** Such as `TLSv1.3`. */
  readonly protocol: string;
}

export interface StatusAndHeaders {
  readonly status: number;
  readonly statusText: string;
  readonly headers: readonly Header[];
}

/** One request and the head of its response. Plain data, so it can be stored and posted to the panel. */
export interface Hop extends StatusAndHeaders {
  /** What really went out, with the headers that the transport added. */
  readonly sent: {
    readonly method: string;
    readonly url: string;
    readonly headers: readonly Header[];
    readonly bodyLength: number;
  };
  /** `1.0`, `1.1` or `2`. */
  readonly httpVersion: string;
  /** The 1xx responses that came first. */
  readonly interim: readonly StatusAndHeaders[];
  readonly timings: Timings;
  readonly reusedConnection: boolean;
  readonly remoteAddress?: string;
  /** Without its credentials. */
  readonly proxy?: string;
  readonly certificate?: CertificateSummary;
}

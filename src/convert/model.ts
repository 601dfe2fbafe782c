import type { Template } from './template';

/** Something that has no equivalent. It stays as a comment, and is listed. */
export interface Leftover {
  /** One sentence. */
  readonly summary: string;
  readonly original?: string;
}

/** A header, or a query or form field as it stands in a URL: already encoded, and with no `=` if it has no value. */
export interface Field {
  readonly name: Template;
  readonly value: Template | undefined;
  readonly disabled?: boolean;
}

/** A file on the exporter's machine. It is sent only where the user has seen the path: in a pasted command. */
export interface Upload {
  readonly path: string;
  readonly confirmed: boolean;
}

export type Content = { readonly text: Template } | { readonly bytes: Buffer } | { readonly upload: Upload };

export interface Part {
  readonly name: Template;
  readonly content: Content;
  readonly fileName?: string;
  readonly contentType?: string;
  readonly disabled?: boolean;
}

export type Body =
  | {
      readonly kind: 'raw';
      readonly content: Content;
      readonly defaultType?: string;
      /** The other client, like Reqline, leaves comments out of JSON. */
      readonly dropsComments?: boolean;
    }
  | { readonly kind: 'form'; readonly fields: readonly Field[] }
  | { readonly kind: 'multipart'; readonly parts: readonly Part[]; readonly boundary?: string }
  | { readonly kind: 'graphql'; readonly query: Template; readonly variables: Template };

export type OAuthGrant = 'Authorization Code' | 'Client Credentials' | 'Device Authorization' | 'Password';

type OAuthKey =
  | 'Auth URL'
  | 'Token URL'
  | 'Device Auth URL'
  | 'Redirect URL'
  | 'Client ID'
  | 'Client Secret'
  | 'Scope'
  | 'Username'
  | 'Password';

/** An entry of `Security.Auth`. */
export interface OAuthClient {
  readonly name: string;
  readonly grant: OAuthGrant;
  readonly settings: Readonly<Partial<Record<OAuthKey, Template>>>;
  readonly credentialsInBody?: boolean;
  readonly pkce?: boolean;
  readonly parameters?: readonly (readonly [name: string, value: Template])[];
}

export type Auth =
  | { readonly kind: 'Basic' | 'Digest'; readonly user: Template; readonly password: Template }
  | {
      readonly kind: 'AWS';
      readonly accessKey: Template;
      readonly secretKey: Template;
      readonly sessionToken: Template;
      readonly region: Template;
      readonly service: Template;
    }
  | {
      readonly kind: 'token';
      readonly place: 'header' | 'query';
      readonly name: Template;
      /** Such as `Bearer`; empty for none. */
      readonly scheme: Template;
      readonly token: Template | OAuthClient;
    };

export interface Variable {
  readonly name: string;
  readonly value: Template;
  readonly secret?: boolean;
  readonly disabled?: boolean;
}

export interface ImportedRequest {
  readonly title: string;
  readonly description?: string;
  readonly method: string;
  /** Without its query. */
  readonly url: Template;
  readonly query: readonly Field[];
  readonly version?: string;
  readonly headers: readonly Field[];
  readonly auth?: Auth;
  readonly body?: Body;
  /** Defined just above the request. */
  readonly variables?: readonly Variable[];
  /** Chosen by the readers, never taken from the export. */
  readonly directives?: readonly string[];
  readonly expectedStatuses?: readonly number[];
  readonly leftovers: readonly Leftover[];
}

export interface Folder {
  readonly name: string;
  readonly description?: string;
  readonly items: readonly (Folder | ImportedRequest)[];
  readonly leftovers: readonly Leftover[];
}

export interface Environment {
  readonly name: string;
  readonly variables: readonly Variable[];
}

/** What every format is read into. */
export interface Collection extends Folder {
  readonly environments: readonly Environment[];
  /** Whether later requests may rely on earlier ones, so that the files must sort in this order. */
  readonly ordered: boolean;
  /** Its values are made up, so that a `password` among them is no secret. */
  readonly holdsOnlySamples?: boolean;
}

export function isFolder(item: Folder | ImportedRequest): item is Folder {
  return 'items' in item;
}

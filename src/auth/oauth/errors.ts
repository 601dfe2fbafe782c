import { InputError, TransferError } from '../../errors';
import { shorten } from '../../shorten';

const LONGEST_QUOTE = 1000;

/** An entry of `Security.Auth` cannot be used as it is. */
export class OAuthConfigurationError extends InputError {
  override readonly name = 'OAuthConfigurationError';

  constructor(id: string, problem: string) {
    super(`In the Security.Auth configuration "${id}", ${problem}`);
  }
}

/** The provider answered with an OAuth error, such as `invalid_client`. */
export class SignInRefusedError extends InputError {
  override readonly name = 'SignInRefusedError';
  /** It was the client's id or secret that the provider did not accept. */
  readonly isAboutClient: boolean;

  constructor(
    id: string,
    readonly code: string,
    details: readonly unknown[],
    status?: number,
  ) {
    const words = [code, ...details].filter((text) => typeof text === 'string' && text !== '');
    super(`The provider refused the sign-in "${id}": ${quote(words.join(': '))}`);
    this.isAboutClient = code === 'invalid_client' || (status === 401 && code !== 'invalid_grant');
  }
}

/** The provider's answer was of no use, or never came. */
export class SignInFailedError extends TransferError {
  override readonly name = 'SignInFailedError';

  constructor(id: string, problem: string, cause?: TransferError) {
    super(`The sign-in "${id}" failed. ${problem}`, { cause, remedies: cause?.remedies });
  }
}

/** A provider's own words, as one line of bounded length. */
export function quote(text: string): string {
  return shorten(text.replace(/[\s\p{Cc}]+/gu, ' ').trim(), LONGEST_QUOTE);
}

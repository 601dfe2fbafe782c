// What a name says about its value. Each test takes in `isSecretName`, and goes as far beyond it as a wrong guess is
// cheap: a needless warning annoys, a needless mask hides a value, and a needlessly dropped header changes a request.

const SECRET_WORDS = 'secret|password|passwd|passphrase|token';
const KEY_KINDS = 'api|access|private|secret|subscription|functions';
const LONGEST_NAME = 100;

const SECRET_ENDING = new RegExp(`(?:${SECRET_WORDS}|jwt|bearer|(?:${KEY_KINDS})[-_]?key)$`, 'i');
/** For a name in lower case with `_` between its words. */
const LIKELY_ENDING = new RegExp(
  `(?:${[
    SECRET_WORDS,
    'secrets|credentials?|authorization|cookie|signature|sess(?:ion)?_?id|connection_string',
    '(?:^|_)(?:pass|pwd|pw|auth|jwt|sig|sid|pat|pin|session|bearer)',
    `(?:^|${KEY_KINDS}|auth|app|client|license|signing|encryption|master)_?key(?:_id)?`,
  ].join('|')})(?:_?\\d+|_(?:value|dev|test|prod|staging|admin|user|confirm|confirmation))?$`,
);
const SECRET_WORD = new RegExp(`${SECRET_WORDS}|jwt|bearer|key`, 'i');
const IN_PROMPT = /pass|pwd|secret|token|key|credential|^pin$|^otp$/i;
const IN_HEADER = /auth|cookie|token|secret|passw|credential|session|signature|jwt|[cx]srf|api-?key|[-_]key$/i;

/** Sure enough to warn about a value, such as that of `clientSecret` or `X-Api-Key`. */
export function isSecretName(name: string): boolean {
  return SECRET_ENDING.test(name);
}

/** False if no name in the text passes `isSecretName`, which spares taking it apart. */
export function mayHoldSecretName(text: string): boolean {
  return SECRET_WORD.test(text);
}

/** Enough to keep a value out of a shared file, such as that of `sessionId` or `db_pw_prod`. */
export function isLikelySecretName(name: string): boolean {
  const words = name
    .slice(-LONGEST_NAME)
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/_$/, '');
  return isSecretName(name) || LIKELY_ENDING.test(words);
}

/** Enough to hide the answer to a prompt. */
export function isSecretPromptName(name: string): boolean {
  return isSecretName(name) || IN_PROMPT.test(name);
}

/** Enough to keep a header from following a redirect to another origin. */
export function isCredentialHeaderName(name: string): boolean {
  return (isSecretName(name) || IN_HEADER.test(name)) && !/^sec-websocket-/i.test(name);
}

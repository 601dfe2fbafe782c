const ILLEGAL_IN_URL = /(?:[^\x21-\x7e]|["<>\\^`{|}])+|%(?![\da-fA-F]{2})/g;
const BREAKS_REQUEST_LINE = /[^\x21-\x7e]+/g;

function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** Valid escapes and reserved characters stay, so nothing is encoded twice. */
export function encodeIllegal(text: string): string {
  return text.replace(ILLEGAL_IN_URL, percentEncode);
}

/** For `# @no-auto-encoding`: only what cannot stand in a request line at all. */
export function encodeUnsendable(text: string): string {
  return text.replace(BREAKS_REQUEST_LINE, percentEncode);
}

/** Like `encodeURIComponent`, which throws on half a surrogate pair. */
export function encodeComponent(text: string): string {
  return text.replace(/[^\w.!~*'()-]+/g, percentEncode);
}

/** Non-breaking spaces come with text pasted from web pages and chat. */
export function withPlainSpaces(text: string): string {
  return text.replace(/[\u00a0\u2007\u202f]/g, ' ');
}

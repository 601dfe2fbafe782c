import { withQuotedCode } from '../message-code';

/** Notifications draw `[text](link)` as a link, and labels draw `$(name)` as an icon. A zero-width space stops both. */
export function plainText(text: string): string {
  return text.replace(/(?<=[\]$])\(/g, '\u200b(');
}

/** One of Reqline's messages, for a notification or a label. */
export function messageText(message: string): string {
  return plainText(withQuotedCode(message));
}

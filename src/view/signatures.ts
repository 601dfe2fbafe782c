export interface Signature {
  readonly kind: 'image' | 'audio' | 'video' | 'pdf';
  readonly mediaType: string;
  readonly extension: string;
}

/* eslint-disable no-control-regex */
const SIGNATURES: readonly [RegExp, Signature['kind'], string, string][] = [
  [/^\x89PNG/, 'image', 'image/png', '.png'],
  [/^\xff\xd8\xff/, 'image', 'image/jpeg', '.jpg'],
  [/^GIF8[79]a/, 'image', 'image/gif', '.gif'],
  [/^RIFF....WEBP/s, 'image', 'image/webp', '.webp'],
  [/^\0...ftypavi[fs]/s, 'image', 'image/avif', '.avif'],
  [/^\s*%PDF-\d/, 'pdf', 'application/pdf', '.pdf'],
  [/^RIFF....WAVE/s, 'audio', 'audio/wav', '.wav'],
  [/^ID3[\x02-\x04]\0/, 'audio', 'audio/mpeg', '.mp3'],
  [/^fLaC[\0\x80]/, 'audio', 'audio/flac', '.flac'],
  [/^OggS\0.*\x80theora/s, 'video', 'video/ogg', '.ogv'],
  [/^OggS\0/, 'audio', 'audio/ogg', '.ogg'],
  [/^\0...ftypM4A/s, 'audio', 'audio/mp4', '.m4a'],
  [/^\0...ftypqt/s, 'video', 'video/quicktime', '.mov'],
  [/^\0...ftyp(iso|mp4|avc1|dash|M4V)/s, 'video', 'video/mp4', '.mp4'],
  [/^\x1a\x45\xdf\xa3.*matroska/s, 'video', 'video/x-matroska', '.mkv'],
  [/^\x1a\x45\xdf\xa3/, 'video', 'video/webm', '.webm'],
];

/** The format that a body's first bytes give away. */
export function signatureOf(head: Buffer): Signature | undefined {
  const start = head.toString('latin1', 0, 64);
  const found = SIGNATURES.find(([pattern]) => pattern.test(start));
  return found && { kind: found[1], mediaType: found[2], extension: found[3] };
}

import { mediaTypeOf } from '../headers';

export interface FormDataPart {
  readonly name: string;
  readonly fileName?: string;
  readonly contentType?: string;
  readonly content: string;
}

const PART_HEAD =
  /^\r\nContent-Disposition: *form-data; *name="([^"\\\r\n]+)"(?:; *filename="([^"\\\r\n]*)")?\r\n(?:Content-Type: *([^\r\n]+)\r\n)?\r\n/i;

export function formDataBoundary(contentType: string | undefined): string | undefined {
  if (mediaTypeOf(contentType) !== 'multipart/form-data') return undefined;
  return /^[^;]+;\s*boundary=("?)([\w'()+,./:=?-]+)\1\s*$/i.exec(contentType ?? '')?.[2];
}

/** The parts of a body as browsers write it; `undefined` if it holds anything that these parts would lose. */
export function splitFormData(body: string, boundary: string): FormDataPart[] | undefined {
  const [preamble, ...sections] = `\r\n${body}`.split(`\r\n--${boundary}`);
  if (preamble !== '' || !/^--(\r\n)?$/.test(sections.pop() ?? '')) return undefined;
  const parts: FormDataPart[] = [];
  for (const section of sections) {
    const [head, name, fileName, contentType] = PART_HEAD.exec(section) ?? [];
    if (head === undefined || name === undefined) return undefined;
    parts.push({ name, fileName, contentType, content: section.slice(head.length) });
  }
  return parts.length > 0 ? parts : undefined;
}

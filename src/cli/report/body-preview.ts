import type { ReceivedResponse } from '../../body/response';
import { Spool } from '../../body/spool';
import { jsonLayout } from '../../view/json-layout';
import { JsonValidator } from '../../view/json-validator';
import { CONTINUES, RowTable } from '../../view/layout';
import { socketTranscript } from '../../view/socket-transcript';
import { mediaTypeOf } from '../../headers';
import { formatBytes } from '../../units';
import { excerptOf, maskedText, type Excerpt } from './excerpt';
import type { Mask } from '../../prepare/mask';

const DEEPEST_INDENT = 40;

export interface PreviewLimits {
  readonly bytes: number;
  readonly lines: number;
}

interface BodyPreview {
  readonly lines: readonly string[];
  /** Tells of what is not shown. */
  readonly remark?: string;
}

/** The start of a body for a person to read, masked. */
export async function previewOf(response: ReceivedResponse, limits: PreviewLimits, mask: Mask): Promise<BodyPreview> {
  if (response.body.size === 0) return { lines: [] };
  const excerpt = await excerptOf(response, limits.bytes);
  const text = maskedText({ text: await readableText(excerpt), isCut: excerpt.isCut }, mask);
  const size = formatBytes(response.body.size);
  const advice = 'Pipe this request alone, or save it with ">> file".';
  if (text === undefined)
    return {
      lines: [],
      remark: mask.text(`${size} of ${mediaTypeOf(response.contentType) || 'binary data'}. ${advice}`),
    };
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  if (!excerpt.isCut && lines.length <= limits.lines) return { lines };
  return { lines: lines.slice(0, limits.lines), remark: `… ${size} in all. ${advice}` };
}

async function readableText({ kind, bytes, text, isCut }: Excerpt): Promise<string | undefined> {
  if (kind === 'socket') return transcriptOf(bytes);
  return kind === 'json' && text !== undefined ? (formatJson(Buffer.from(text), isCut) ?? text) : text;
}

async function transcriptOf(log: Buffer): Promise<string> {
  const transcript = socketTranscript(Spool.ofBytes(log));
  try {
    await transcript.done;
    return (await transcript.body.read(0, transcript.body.size)).toString();
  } finally {
    transcript.dispose();
  }
}

/** From the text, as the panel does, so that numbers, order and repeated keys stay. `undefined` if it is not JSON. */
function formatJson(json: Buffer, isCut: boolean): string | undefined {
  const validator = new JsonValidator(false);
  if (!validator.accept(json, 0, json.length) || !(isCut || validator.isComplete)) return undefined;
  const rows = new RowTable(json.length);
  jsonLayout.scanner().scan(json, 0, json.length, rows);
  const output = { bytes: Buffer.allocUnsafe(json.length * 2), length: 0 };
  let text = '';
  for (let row = 0; row < rows.count; row++) {
    const flags = rows.flags[row] ?? 0;
    if (row > 0 && !(flags & CONTINUES)) text += `\n${'  '.repeat(Math.min(rows.depths[row] ?? 0, DEEPEST_INDENT))}`;
    output.length = 0;
    jsonLayout.print(
      json,
      rows.starts[row] ?? 0,
      (row + 1 < rows.count && rows.starts[row + 1]) || json.length,
      flags,
      output,
    );
    text += output.bytes.toString('utf8', 0, output.length);
  }
  return text;
}

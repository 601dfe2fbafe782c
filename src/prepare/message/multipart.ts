import { InputError } from '../../errors';
import { mediaTypeOf } from '../../headers';
import { formatOfMediaType } from '../../syntax/body-format';
import { boundaryOf, multipartMistakes } from '../../syntax/multipart';
import type { BodyNode } from '../../syntax/tree';
import { formatOfBody, placeInBody } from '../placement/body';
import { placeInPartHeader, requireNoDelimiter } from '../placement/multipart';
import type { BodyPart } from '../request';
import { chooseArrays } from '../variables/arrays';
import { ExpansionBuilder, isData, textOf, written, type Expansion } from '../variables/pieces';
import { textPart, type BodyContext } from './body-context';
import { expandIncluded, findIncluded } from './include';
import { expandLines } from './lines';

/** A multipart body, in which each part's own Content-Type decides how a value is encoded. */
export async function multipartParts(body: BodyNode, contentType: string, context: BodyContext): Promise<BodyPart[]> {
  const { scope, substitutes, substitutesFiles } = context;
  const mistake = multipartMistakes(body, contentType).find(({ severity }) => severity === 'error');
  if (mistake) throw new InputError(mistake.message, { location: scope.context.shared.file.locate(mistake.start) });
  const writer = new MultipartWriter(boundaryOf(contentType) ?? '', context);
  for (const line of body.lines) {
    if (line.kind === 'line') {
      await writer.addLine(await expandLines([line], '', scope, substitutes));
      continue;
    }
    const found = await findIncluded(line.path, scope);
    if (line.substitutes || substitutesFiles) writer.addContent(await expandIncluded(line, found, scope));
    else await writer.addPart(found);
  }
  return writer.finish(body.lines.at(-1)?.kind === 'line');
}

class MultipartWriter {
  private readonly parts: BodyPart[] = [];
  /** The lines of the current part's content that are not written yet. */
  private content: ExpansionBuilder | undefined;
  private isInHead = false;
  /** Of the current part; empty where it has none. */
  private mediaType = '';

  constructor(
    private readonly boundary: string,
    private readonly context: BodyContext,
  ) {}

  async addLine(line: Expansion): Promise<void> {
    const isDelimiter = line[0] && !isData(line[0]) && textOf(line).startsWith(`--${this.boundary}`);
    if (!isDelimiter && !this.isInHead) return this.addContent(line);
    const text = placeInPartHeader(await chooseArrays(line, 'element'));
    await this.addPart(textPart(text));
    const type = /^content-type\s*:(.*)/i.exec(text)?.[1];
    if (isDelimiter || type !== undefined) this.mediaType = mediaTypeOf(type);
    this.isInHead = text.trim() !== '';
  }

  addContent(expansion: Expansion): void {
    this.content?.add(written('\r\n'));
    (this.content ??= new ExpansionBuilder()).add(expansion);
  }

  async addPart(part: BodyPart): Promise<void> {
    await this.endContent();
    this.push(part);
  }

  async finish(endsWithLine: boolean): Promise<BodyPart[]> {
    await this.endContent();
    return endsWithLine ? [...this.parts, textPart('\r\n')] : this.parts;
  }

  private async endContent(): Promise<void> {
    const { content, mediaType, boundary } = this;
    if (!content) return;
    this.content = undefined;
    const isGuessed = mediaType === '';
    const format = formatOfBody(content.pieces, { format: formatOfMediaType(mediaType), isGuessed });
    const expansion = await chooseArrays(content.pieces, format === 'json' ? 'json' : 'element');
    if (boundary !== '' && (isGuessed || format !== 'json')) requireNoDelimiter(expansion, boundary);
    this.push(textPart(await placeInBody(expansion, { ...this.context, format, isGuessed })));
  }

  private push(part: BodyPart): void {
    if (this.parts.length > 0) this.parts.push(textPart('\r\n'));
    this.parts.push(part);
  }
}

import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { located } from '../../errors';
import { LineIndex } from '../../syntax/lines';
import { detachedToken, placeholdersIn } from '../../syntax/placeholders';
import type { Include, Token } from '../../syntax/tree';
import { decodeAs, decodeFile } from '../decode';
import { FileError, UndefinedError } from '../errors';
import type { FoundFile } from '../file-access';
import { LARGEST_IMPLICIT_TEMPLATE } from '../limits';
import { isForeign, textOf, type Expansion } from '../variables/pieces';
import type { Scope, TemplateSource } from '../variables/scope';
import type { BodyContext } from './body-context';

/** The file that a path in a request names. */
export async function findIncluded(pathToken: Token, scope: Scope): Promise<FoundFile> {
  const { file, access } = scope.context.shared;
  try {
    const expansion = await scope.expand(pathToken);
    if (expansion.some(isForeign))
      throw new FileError('A value from a response or a script cannot choose the file that is sent.');
    return await access.find(textOf(expansion), file.file);
  } catch (error) {
    throw located(error, file.locate(pathToken.start));
  }
}

export function templateSourceOf(file: string, text: string): TemplateSource {
  return { file, locate: (offset) => ({ file, line: new LineIndex(text).lineAt(offset) + 1 }) };
}

export async function readIncludedText(include: Include, { file }: FoundFile, scope: Scope): Promise<string> {
  try {
    const bytes = await scope.context.shared.access.readBytes(file);
    return include.encoding === undefined ? decodeFile(bytes, file) : decodeAs(bytes, include.encoding, file);
  } catch (error) {
    throw located(error, scope.context.shared.file.locate(include.start));
  }
}

/** `<@ file` */
export async function expandIncluded(include: Include, found: FoundFile, scope: Scope): Promise<Expansion> {
  const text = await readIncludedText(include, found, scope);
  const expansion = await scope.expandWithArrays(detachedToken(text), templateSourceOf(found.file, text));
  const secret = expansion.find(({ isSecret }) => isSecret);
  if (secret && (await scope.context.isSaved?.(found.file))) {
    throw new FileError(
      `${path.basename(found.file)} holds a saved response, which may not read the secret ${secret.name}. Send its exact bytes with \`<\`, or copy it to a file of your own.`,
      { location: scope.context.shared.file.locate(include.start) },
    );
  }
  return expansion;
}

/**
 * JetBrains substitutes inside `< file`. That is done where all placeholders are defined and no response is saved
 * to the file; otherwise the bytes stay.
 */
export async function expandIfResolvable(
  include: Include,
  found: FoundFile,
  { scope, notes, warn }: BodyContext,
): Promise<Expansion | undefined> {
  if (found.size >= LARGEST_IMPLICIT_TEMPLATE) return undefined;
  const bytes = await scope.context.shared.access.readBytes(found.file);
  if (!bytes.includes('{{') || !isUtf8(bytes)) return undefined;
  const template = detachedToken(bytes.toString());
  if (placeholdersIn(template).length === 0) return undefined;
  const name = path.basename(found.file);
  if (await scope.context.isSaved?.(found.file)) {
    notes.push(`${name} was sent as it is, since it holds a saved response.`);
    return undefined;
  }
  try {
    const expansion = await scope.expandWithArrays(template, templateSourceOf(found.file, template.text));
    notes.push(`The variables in ${name} were substituted. \`# @no-substitution\` sends its exact bytes.`);
    return expansion;
  } catch (error) {
    if (!(error instanceof UndefinedError)) throw error;
    const message = `${name} was sent as it is, since not all of its placeholders have a value. ${error.message}`;
    notes.push(message);
    warn({
      message: `${message} If its braces are text, add \`# @no-substitution\`.`,
      location: scope.context.shared.file.locate(include.start),
    });
    return undefined;
  }
}

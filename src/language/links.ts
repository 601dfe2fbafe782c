import type { Span } from '../syntax/tree';
import type { Analysis } from './analysis';
import { FileFinder, filePathsIn } from './file-paths';

export interface FileLink extends Span {
  readonly file: string;
}

/** The paths that lead to a file, found where the engine would find it. */
export async function findLinks(analysis: Analysis): Promise<FileLink[]> {
  const finder = new FileFinder(analysis);
  const links: FileLink[] = [];
  for (const filePath of filePathsIn(analysis.file.document)) {
    const found = await finder.existing(filePath);
    if (found) links.push({ start: filePath.path.start, end: filePath.path.end, file: found.file });
  }
  return links.sort((a, b) => a.start - b.start);
}

import { entriesOf, splitAtFolder } from '../folder-entries';
import { replacing, type Caret, type Offer, type Suggestion } from './suggestion';

/** The folders, and the files whose names match, of the folder that was typed so far. */
export async function inPath(typed: string, wanted: RegExp, caret: Caret): Promise<Suggestion[]> {
  const [folder, name] = splitAtFolder(typed);
  const offers = (await entriesOf(folder, caret.analysis))
    .filter(
      (entry) => (entry.isFolder || wanted.test(entry.name)) && (name.startsWith('.') || !entry.name.startsWith('.')),
    )
    .map(({ name: label, isFolder }): Offer =>
      isFolder ? { kind: 'folder', label, text: `${label}/`, continues: true } : { kind: 'file', label },
    );
  return replacing(name, caret, offers);
}

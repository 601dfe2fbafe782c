import { type Folder, type ImportedRequest, isFolder } from '../model';
import { slugOf, UniqueNames } from '../names';

/** Keeps paths short enough for Windows. */
const MAX_FOLDER_DEPTH = 3;

export interface RequestFile {
  /** Relative, with `/` between folders. */
  readonly path: string;
  /** The folders whose description and leftovers open the file: each folder's go in the first file under it. */
  readonly introduces: readonly Folder[];
  readonly requests: readonly ImportedRequest[];
}

/** A folder of requests becomes a file, and a folder of folders a directory. */
export function layOut(root: Folder, ordered: boolean): RequestFile[] {
  const files: RequestFile[] = [];
  let pending: Folder[] = [];
  const addFile = (path: string, requests: ImportedRequest[]): void => {
    files.push({ path: `${path}.http`, introduces: pending, requests });
    pending = [];
  };
  const addDirectory = (folder: Folder, directory: string, depth: number): void => {
    const groups = groupsOf(folder, ordered);
    const names = new UniqueNames('-', ['bodies']);
    const width = Math.max(2, String(groups.length).length);
    for (const [index, group] of groups.entries()) {
      const number = ordered && groups.length > 1 ? `${String(index + 1).padStart(width, '0')}-` : '';
      const path = directory + names.take(number + slugOf(Array.isArray(group) ? folder.name : group.name, 'requests'));
      if (Array.isArray(group)) addFile(path, group);
      else if (depth < MAX_FOLDER_DEPTH && group.items.some(isFolder)) {
        pending.push(group);
        addDirectory(group, `${path}/`, depth + 1);
      } else addFile(path, flatten(group, pending));
    }
  };
  pending.push(root);
  addDirectory(root, '', 0);
  const last = files.pop();
  return last ? [...files, { ...last, introduces: [...last.introduces, ...pending] }] : [];
}

/** The subfolders that hold anything, and the requests between them. */
function groupsOf(folder: Folder, ordered: boolean): (Folder | ImportedRequest[])[] {
  const groups: (Folder | ImportedRequest[])[] = [];
  let loose: ImportedRequest[] | undefined;
  for (const item of folder.items) {
    if (!isFolder(item)) {
      if (loose) loose.push(item);
      else groups.push((loose = [item]));
    } else if (item.items.length > 0 || item.leftovers.length > 0) {
      groups.push(item);
      if (ordered) loose = undefined;
    }
  }
  return groups;
}

function flatten(folder: Folder, visited: Folder[]): ImportedRequest[] {
  visited.push(folder);
  return folder.items.flatMap((item) => (isFolder(item) ? flatten(item, visited) : item));
}

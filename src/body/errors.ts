import { codeOf, messageOf, TransferError } from '../errors';

/** A body did not reach its file. Any file that was there is as it was. */
export class SaveError extends TransferError {
  override readonly name = 'SaveError';
}

/** The temporary file of a body could not be written or read. */
export class SpoolError extends TransferError {
  override readonly name = 'SpoolError';
}

export class ChecksumError extends TransferError {
  override readonly name = 'ChecksumError';

  constructor(expected: string, actual: string, consequence = '') {
    super(`The body's SHA-256 is ${actual}, but @sha256 expects ${expected.toLowerCase()}. ${consequence}`.trim());
  }
}

const DISK_FAULTS: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than this system allows',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  EBUSY: 'another program is using the file',
  ENOENT: 'the file or its folder is gone',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a part of the path is a file, not a folder',
  EISDIR: 'a folder has that name',
  ENAMETOOLONG: 'the name is too long',
};

export function diskFault(error: unknown): string {
  return DISK_FAULTS[codeOf(error) ?? ''] ?? messageOf(error);
}

/** A compressed body grew past the limit. */
export class ExpansionError extends TransferError {
  override readonly name = 'ExpansionError';
}

/** A body is not what its Content-Encoding says. */
export class DecodeError extends TransferError {
  override readonly name = 'DecodeError';
}

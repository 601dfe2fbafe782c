import { InputError, TransferError } from '../errors';

/** The file is broken, or in no format that can be imported. */
export class UnreadableExportError extends InputError {
  override readonly name = 'UnreadableExportError';
}

export class ImportLimitError extends InputError {
  override readonly name = 'ImportLimitError';
}

export class ImportWriteError extends TransferError {
  override readonly name = 'ImportWriteError';
}

/** The chosen shell or language cannot express the request. */
export class NotCopyableError extends InputError {
  override readonly name = 'NotCopyableError';
}

import { isNdjsonType, mediaTypeOf } from '../headers';
import { SOCKET_LOG_TYPE } from './response';

/** `events` are server-sent events. */
export type StreamKind = 'ndjson' | 'events' | 'socket';

/** The kind of a body that is read as it comes, which its type alone decides. */
export function streamKindOf(contentType: string | undefined): StreamKind | undefined {
  const mediaType = mediaTypeOf(contentType);
  if (mediaType === SOCKET_LOG_TYPE) return 'socket';
  if (mediaType === 'text/event-stream') return 'events';
  return isNdjsonType(mediaType) ? 'ndjson' : undefined;
}

import { useLayoutEffect, useState } from 'preact/hooks';
import { messageOf } from '../../errors';
import { useHost } from '../host';

export interface MediaPieces {
  readonly pieces: readonly Blob[];
  readonly size: number;
  readonly isWhole: boolean;
  readonly failure?: string;
}

/**
 * Collects a body in blobs, which the browser keeps outside the page and moves to disk as they grow. A resource URI
 * would need a wider policy, and the oldest supported VS Code reads such a file whole, again for every seek.
 */
export function useMediaPieces(view: number, mostBytes: number): MediaPieces {
  const host = useHost();
  const [loaded, setLoaded] = useState<MediaPieces>({ pieces: [], size: 0, isWhole: false });
  const { size, isWhole, failure } = loaded;
  const wantsMore = !isWhole && failure === undefined && size < mostBytes;
  useLayoutEffect(() => {
    if (!wantsMore) return;
    const load = async (): Promise<void> => {
      const { bytes, isLast } = await host.ask('bodyPiece', view, size);
      const piece = new Blob([bytes]);
      // A blob for which there is no room fails only when it is read.
      await piece
        .slice(-1)
        .arrayBuffer()
        .catch(() => Promise.reject(new Error('The window has no room for more of it.')));
      setLoaded({ pieces: [...loaded.pieces, piece], size: size + piece.size, isWhole: isLast });
    };
    load().catch((error) => setLoaded({ ...loaded, failure: messageOf(error) }));
  }, [loaded, wantsMore]);
  return loaded;
}

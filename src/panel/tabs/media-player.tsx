import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { formatBytes } from '../../units';
import { FileCard } from './file-card';
import { useMediaPieces } from './media-pieces';

/** A body that takes longer than this to load can be played as far as it has come. */
const EARLY_START_MS = 1000;
/** No more than this is loaded before the user plays it, unless so much cannot be played. */
const UNASKED_BYTES = 64_000_000;
/** By then a sound track that can be decoded has given some sound. */
const SILENT_SECONDS = 1;

interface MediaPlayerProps {
  view: number;
  kind: 'audio' | 'video';
  mediaType: string;
}

interface Source {
  readonly url: string;
  readonly size: number;
}

type Player = HTMLVideoElement & { readonly webkitAudioDecodedByteCount?: number };

export function MediaPlayer({ view, kind, mediaType }: MediaPlayerProps): JSX.Element {
  const player = useRef<Player>(null);
  const resume = useRef({ time: 0, plays: false });
  const [source, setSource] = useState<Source>();
  const [wantsMore, setWantsMore] = useState(false);
  const [hasFailed, setHasFailed] = useState(false);
  const [picture, setPicture] = useState('');
  const [isSilent, setIsSilent] = useState(false);
  const [mostBytes, setMostBytes] = useState(UNASKED_BYTES);
  const { pieces, size, isWhole, failure } = useMediaPieces(view, mostBytes);
  const isWaiting = !isWhole && size >= mostBytes;

  useEffect(() => {
    const timer = setTimeout(() => setWantsMore(true), EARLY_START_MS);
    return () => clearTimeout(timer);
  }, []);
  useEffect(() => {
    // A change of source can be heard, so a player that is playing gets none until it must.
    const hasDoubled = source !== undefined && size >= 2 * source.size && player.current?.paused !== false;
    const isDue = isWhole || isWaiting || failure !== undefined || wantsMore || hasDoubled;
    if (!isDue || size === (source?.size ?? 0)) return;
    const { currentTime = 0, paused = true, ended = false, readyState = 0 } = player.current ?? {};
    if (readyState > 0) resume.current = { time: currentTime, plays: !paused || ended };
    setSource({ url: URL.createObjectURL(new Blob([...pieces], { type: mediaType })), size });
    setWantsMore(false);
    setHasFailed(false);
  }, [size, isWhole, failure, wantsMore, hasFailed]);
  useEffect(() => () => source && URL.revokeObjectURL(source.url), [source]);

  if (hasFailed && isWhole && source?.size === size) {
    return (
      <FileCard icon={kind === 'audio' ? 'mute' : 'device-camera-video'} title={`VS Code cannot play this ${kind}`}>
        It has no codec for this {mediaType}, or the data is damaged. Save it to try another player.
      </FileCard>
    );
  }
  const onLoadedMetadata = (): void => {
    const element = player.current!;
    if (resume.current.time > 0) element.currentTime = resume.current.time;
    if (resume.current.plays) element.play().catch(() => undefined);
    if (kind !== 'video') return;
    const { videoWidth, videoHeight } = element;
    setPicture(
      videoWidth > 0 ? `${videoWidth} × ${videoHeight}` : 'No picture: there is none, or VS Code lacks its codec',
    );
  };
  const onTimeUpdate = (): void => {
    const { currentTime = 0, webkitAudioDecodedByteCount } = player.current ?? {};
    setIsSilent(currentTime > SILENT_SECONDS && webkitAudioDecodedByteCount === 0);
  };
  const remarks = [
    mediaType,
    picture,
    isSilent && 'No sound: there is none, or VS Code lacks its codec',
    !isWhole && progressOf(size, isWaiting, failure),
  ];
  const Element = kind as 'video';
  return (
    <figure class="media-preview">
      {source && !hasFailed && (
        <Element
          ref={player}
          src={source.url}
          aria-label={`Response ${kind}`}
          controls
          controlsList="nodownload nofullscreen noremoteplayback"
          onLoadedMetadata={onLoadedMetadata}
          onTimeUpdate={onTimeUpdate}
          onEnded={() => setWantsMore(true)}
          onPlay={() => {
            resume.current.plays = true;
            setMostBytes(Infinity);
          }}
          onError={() => {
            setHasFailed(true);
            if (isWaiting) setMostBytes(Infinity);
          }}
        />
      )}
      <figcaption class="quiet">{remarks.filter(Boolean).join(' · ')}</figcaption>
    </figure>
  );
}

function progressOf(size: number, isWaiting: boolean, failure: string | undefined): string {
  if (failure) return `Only ${formatBytes(size)} could be loaded. ${failure}`;
  return isWaiting ? `The first ${formatBytes(size)}; playing loads the rest` : `Loading, ${formatBytes(size)} so far`;
}

import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { Banner } from '../banners';
import { useFind } from '../find/find-state';
import { useHost } from '../host';
import type { BodyState } from '../body-state';
import type { Preferences, Screen } from '../messages';
import { FindBar } from '../rows/find-bar';
import { RowsModel } from '../rows/rows-model';
import { RowsView } from '../rows/rows-view';
import '../styles/bodies.css';
import { TableView } from '../table/table-view';
import { BodyToolbar } from './body-toolbar';
import { PdfCard } from './file-card';
import { MediaPlayer } from './media-player';
import { MessageBox } from './message-box';
import { ImagePreview, PagePreview } from './previews';

interface BodyTabProps {
  screen: Screen;
  body: BodyState | undefined;
  preferences: Preferences;
}

export function BodyTab({ screen, body, preferences }: BodyTabProps): JSX.Element {
  const host = useHost();
  const find = useFind();
  const content = body?.content;
  const status = content?.type === 'rows' ? content.status : undefined;
  const isLive = screen.response?.isStream === true && !screen.ending;
  const model = useMemo(
    () => body && status && new RowsModel(host, body.view, body.kind, status, isLive),
    [host, body?.view, status?.layout],
  );
  if (status) model?.update(status);

  // A preview has no text to search.
  useLayoutEffect(() => {
    if (find.isOpen && find.pending.focus && body?.mode === 'preview')
      host.post({ type: 'choose', choice: { mode: body.modes[1] } });
  }, [find.pending]);

  const notice = body?.filter?.error ?? status?.notice;
  return (
    <>
      {body && (body.size > 0 || isLive) && (
        <BodyToolbar body={body} model={model} preferences={preferences} onFind={find.open} />
      )}
      {notice !== undefined && (
        <Banner icon="warning" tone="warning">
          {notice}
        </Banner>
      )}
      <div class="body-content">
        {content?.type === 'message' && <p class="placeholder">{content.text}</p>}
        {content?.type === 'image' && <ImagePreview bytes={content.bytes} mediaType={content.mediaType} />}
        {content?.type === 'page' && <PagePreview html={content.html} />}
        {body && content?.type === 'document' && <PdfCard name={content.name} size={body.size} />}
        {body && content?.type === 'media' && (
          <MediaPlayer key={body.view} view={body.view} kind={content.kind} mediaType={content.mediaType} />
        )}
        {model && find.isOpen && <FindBar model={model} />}
        {model &&
          (status?.layout === 'table' ? (
            <TableView model={model} />
          ) : (
            <RowsView model={model} wraps={preferences.wrap} />
          ))}
      </div>
      {screen.response?.hasChannel && <MessageBox isOpen={!screen.ending} />}
    </>
  );
}

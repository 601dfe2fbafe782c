import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Banner } from '../banners';
import { useHost } from '../host';
import type { BodyState } from '../body-state';
import type { Preferences, Screen } from '../messages';
import { FindBar } from '../rows/find-bar';
import { RowsModel } from '../rows/rows-model';
import { RowsView } from '../rows/rows-view';
import { BodyToolbar } from './body-toolbar';
import { MessageBox } from './message-box';
import { ImagePreview, PagePreview } from './previews';

interface BodyTabProps {
  screen: Screen;
  body: BodyState | undefined;
  preferences: Preferences;
  /** A new object each time that the user asks to find. */
  findRequest: object | undefined;
}

export function BodyTab({ screen, body, preferences, findRequest }: BodyTabProps): JSX.Element {
  const host = useHost();
  const [finding, setFinding] = useState<{ isServed: boolean }>();
  const content = body?.content;
  const status = content?.type === 'rows' ? content.status : undefined;
  const isLive = screen.response?.isStream === true && !screen.ending;
  const model = useMemo(
    () => body && status && new RowsModel(host, body.view, body.kind, status, isLive),
    [host, body?.view, status?.layout],
  );
  if (status) model?.update(status);

  const openFind = (): void => setFinding({ isServed: false });
  const handled = useRef(findRequest);
  useLayoutEffect(() => {
    if (!findRequest || findRequest === handled.current) return;
    handled.current = findRequest;
    openFind();
    if (body?.mode === 'preview') host.post({ type: 'choose', choice: { mode: body.modes[1] } });
  }, [findRequest]);

  const closeFind = (): void => {
    setFinding(undefined);
    document.querySelector<HTMLElement>('[role=tree]')?.focus();
  };
  const notice = body?.filter?.error ?? status?.notice;
  return (
    <>
      {body && (body.size > 0 || isLive) && (
        <BodyToolbar body={body} model={model} preferences={preferences} onFind={openFind} />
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
        {model && finding && <FindBar model={model} request={finding} onClose={closeFind} />}
        {model && <RowsView model={model} wraps={preferences.wrap} />}
      </div>
      {screen.response?.hasChannel && <MessageBox isOpen={!screen.ending} />}
    </>
  );
}

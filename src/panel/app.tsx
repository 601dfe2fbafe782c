import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Banners } from './banners';
import { Icon } from './controls/icon';
import { useHost } from './host';
import type { ToWebview } from './messages';
import { Summary } from './summary';
import { Tabs } from './tabs/tabs';

type Shown = ToWebview & { type: 'show' };

export function App(): JSX.Element | null {
  const host = useHost();
  const [shown, setShown] = useState<Shown>();
  useLayoutEffect(() => {
    const stop = host.listen((message) => setShown((before) => updated(before, message)));
    host.post({ type: 'ready' });
    return stop;
  }, [host]);

  if (!shown) return null;
  const { screen, body, preferences } = shown;
  if (!screen) {
    return (
      <div class="placeholder">
        <Icon name="arrow-swap" />
        <p>Send a request to see its response here.</p>
      </div>
    );
  }
  if (screen.response) host.places.show(screen.request, body?.filter?.path);
  return (
    <>
      <Summary screen={screen} size={body?.size} isPinned={preferences.isPinned} />
      <Banners screen={screen} />
      <Tabs screen={screen} body={body} preferences={preferences} />
    </>
  );
}

function updated(before: Shown | undefined, message: ToWebview): Shown | undefined {
  if (message.type === 'body') return before && { ...before, body: message.body };
  if (message.type !== 'show') return before;
  return message.screen?.id === before?.screen?.id ? { ...message, body: message.body ?? before?.body } : message;
}

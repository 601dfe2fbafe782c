import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useReducer, useRef } from 'preact/hooks';
import { hasCommandKey } from '../controls/command-key';
import { FindContext, useFindState } from '../find/find-state';
import { useHost } from '../host';
import type { BodyState } from '../body-state';
import type { Preferences, Screen } from '../messages';
import { BodyTab } from './body-tab';
import { cookiesOf, CookiesTab } from './cookies-tab';
import { focusContent } from './focus';
import { HeadersTab } from './headers-tab';
import { RequestTab } from './request-tab';
import { Sheet } from './sheet';
import { TestsTab } from './tests-tab';
import { TimingTab } from './timing-tab';

interface TabsProps {
  screen: Screen;
  body: BodyState | undefined;
  preferences: Preferences;
}

interface Tab {
  readonly name: string;
  readonly badge?: string | number;
  readonly hasFailed?: boolean;
  /** Absent for the body, which stays in place behind the other tabs. */
  readonly content?: JSX.Element;
}

function tabsOf(screen: Screen, chosen: string | undefined): Tab[] {
  const { response, ending } = screen;
  const tabs: Tab[] = [];
  if (response) {
    const cookies = cookiesOf(response.hops);
    tabs.push(
      { name: 'Body' },
      { name: 'Headers', badge: response.headers.length, content: <HeadersTab response={response} /> },
      { name: 'Cookies', badge: cookies.length, content: <CookiesTab cookies={cookies} /> },
      { name: 'Timing', content: <TimingTab hops={response.hops} /> },
    );
  }
  if (response || (ending && screen.isPrepared)) {
    tabs.push({ name: 'Request', content: <RequestTab key={screen.id} /> });
  }
  if (ending && ending.checks.length + ending.logs.length > 0) {
    const { length } = ending.checks;
    const passed = ending.checks.filter((check) => check.passed).length;
    const badge = length && `${passed}/${length}`;
    tabs.push({ name: 'Tests', badge, hasFailed: passed < length, content: <TestsTab {...ending} /> });
  } else if (response && !ending && chosen === 'Tests' && !response.isStream) {
    tabs.push({ name: 'Tests', content: <p class="quiet">The checks run once the body has arrived.</p> });
  }
  return tabs;
}

export function Tabs({ screen, body, preferences }: TabsProps): JSX.Element | null {
  const host = useHost();
  const list = useRef<HTMLDivElement>(null);
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const find = useFindState(screen.id);
  // Read for each screen, since following a link chooses a tab too.
  const chosen = useMemo(() => ({ tab: host.remembered.tab }), [screen.id]);
  const choose = (tab: string): void => {
    host.remember({ tab: (chosen.tab = tab) });
    redraw();
  };
  useLayoutEffect(() => {
    // VS Code's own key binding does the same, but the first letters typed would be lost on its way round.
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key !== 'f' || !hasCommandKey(event) || event.shiftKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      find.open();
    };
    document.addEventListener('keydown', onKeyDown);
    const stop = host.listen((message) => {
      if (message.type === 'focus') {
        if (message.target === 'find') find.open();
        // After the drawing of a screen that came just before.
        else setTimeout(focusContent);
      }
    });
    return () => {
      stop();
      document.removeEventListener('keydown', onKeyDown);
    };
  }, [host]);

  const tabs = tabsOf(screen, chosen.tab);
  const current = tabs.find((tab) => tab.name === chosen.tab) ?? tabs[0];
  if (!current) return null;
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = tabs.indexOf(current);
    const next = { ArrowRight: (at + 1) % tabs.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    const { name } = tabs.at(next) ?? current;
    choose(name);
    list.current?.querySelector<HTMLElement>(`#tab-${name}`)?.focus();
  };
  const isBody = current.content === undefined;
  return (
    <>
      <div ref={list} class="tabs" role="tablist" aria-label="Response" onKeyDown={onKeyDown}>
        {tabs.map((tab) => (
          <TabButton key={tab.name} tab={tab} isSelected={tab === current} onClick={() => choose(tab.name)} />
        ))}
      </div>
      {screen.response && (
        <section class="body-tab" role="tabpanel" aria-labelledby="tab-Body" hidden={!isBody}>
          <FindContext.Provider value={{ ...find, isOpen: find.isOpen && isBody }}>
            <BodyTab screen={screen} body={body} preferences={preferences} />
          </FindContext.Provider>
        </section>
      )}
      {current.content && (
        <FindContext.Provider key={current.name} value={find}>
          <Sheet name={current.name}>{current.content}</Sheet>
        </FindContext.Provider>
      )}
    </>
  );
}

function TabButton({ tab, isSelected, onClick }: { tab: Tab; isSelected: boolean; onClick: () => void }): JSX.Element {
  return (
    <button
      id={`tab-${tab.name}`}
      role="tab"
      aria-selected={isSelected}
      tabIndex={isSelected ? 0 : -1}
      onClick={onClick}
    >
      {tab.name} {tab.badge ? <span class={tab.hasFailed ? 'badge failed' : 'badge'}>{tab.badge}</span> : null}
    </button>
  );
}

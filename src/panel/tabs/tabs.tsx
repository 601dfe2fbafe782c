import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { hasCommandKey } from '../controls/command-key';
import { useHost } from '../host';
import type { BodyState } from '../body-state';
import type { Preferences, Screen } from '../messages';
import { BodyTab } from './body-tab';
import { cookiesOf, CookiesTab } from './cookies-tab';
import { HeadersTab } from './headers-tab';
import { RequestTab } from './request-tab';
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

function tabsOf(screen: Screen): Tab[] {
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
  }
  return tabs;
}

export function Tabs({ screen, body, preferences }: TabsProps): JSX.Element | null {
  const host = useHost();
  const list = useRef<HTMLDivElement>(null);
  const [chosen, setChosen] = useState(host.remembered.tab);
  const [focus, setFocus] = useState<{ target: 'content' | 'find' }>();
  const choose = (tab: string): void => {
    setChosen(tab);
    host.remember({ tab });
  };
  useLayoutEffect(() => {
    const focusOn = (target: 'content' | 'find'): void => {
      if (target === 'find') choose('Body');
      setFocus({ target });
    };
    // VS Code's own key binding does the same, but the first letters typed would be lost on its way round.
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key !== 'f' || !hasCommandKey(event) || event.shiftKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      focusOn('find');
    };
    document.addEventListener('keydown', onKeyDown);
    const stop = host.listen((message) => message.type === 'focus' && focusOn(message.target));
    return () => {
      stop();
      document.removeEventListener('keydown', onKeyDown);
    };
  }, [host]);
  useLayoutEffect(() => {
    if (focus?.target !== 'content') return;
    const candidates = [
      '[role=tabpanel]:not([hidden]) [role=tree]',
      '.remedies button',
      '[aria-selected=true]',
      'button',
    ];
    candidates
      .map((selector) => document.querySelector<HTMLElement>(selector))
      .find(Boolean)
      ?.focus();
  }, [focus]);

  const tabs = tabsOf(screen);
  const current = tabs.find((tab) => tab.name === chosen) ?? tabs[0];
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
  return (
    <>
      <div ref={list} class="tabs" role="tablist" aria-label="Response" onKeyDown={onKeyDown}>
        {tabs.map((tab) => (
          <TabButton key={tab.name} tab={tab} isSelected={tab === current} onClick={() => choose(tab.name)} />
        ))}
      </div>
      {screen.response && (
        <section class="body-tab" role="tabpanel" aria-labelledby="tab-Body" hidden={current.content !== undefined}>
          <BodyTab
            screen={screen}
            body={body}
            preferences={preferences}
            findRequest={focus?.target === 'find' ? focus : undefined}
          />
        </section>
      )}
      {current.content && (
        <section key={current.name} class="sheet" role="tabpanel" aria-labelledby={`tab-${current.name}`} tabIndex={0}>
          {current.content}
        </section>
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

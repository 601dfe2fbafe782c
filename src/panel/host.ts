import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { PanelCommand, QuestionName, Questions, ShownEntry, ToHost, ToWebview } from './messages';
import { Places, type StoredPlaces } from './places';

/** What outlives the page, which VS Code loads afresh when the panel moves to another window. */
interface Remembered {
  readonly shown?: ShownEntry;
  readonly tab?: string;
  readonly places?: StoredPlaces;
}

/** The webview's end of the line to the extension host. */
export class Host {
  private readonly api = acquireVsCodeApi<Remembered>();
  readonly places = new Places(this.remembered.places, (places) => this.remember({ places }));
  private readonly listeners = new Set<(message: ToWebview) => void>();
  private readonly questions = new Map<number, { resolve(answer: unknown): void; reject(error: Error): void }>();
  /** From the clock, so that an answer meant for the page before a reload matches no question. */
  private lastId = Date.now();

  constructor() {
    window.addEventListener('message', (event: MessageEvent<ToWebview>) => this.receive(event.data));
  }

  get remembered(): Remembered {
    return this.api.getState() ?? {};
  }

  remember(state: Remembered): void {
    this.api.setState({ ...this.remembered, ...state });
  }

  post(message: ToHost): void {
    this.api.postMessage(message);
  }

  run(command: PanelCommand): void {
    this.post({ type: 'command', command });
  }

  /** What a link leads to is read in the body. */
  follow(target: string, hop?: number): void {
    this.remember({ tab: 'Body' });
    this.post({ type: 'link', action: 'follow', target, hop });
  }

  async ask<Name extends QuestionName>(
    name: Name,
    ...args: Parameters<Questions[Name]>
  ): Promise<ReturnType<Questions[Name]>> {
    const id = ++this.lastId;
    this.post({ type: 'ask', id, name, args });
    const answer = await new Promise((resolve, reject) => this.questions.set(id, { resolve, reject }));
    return answer as ReturnType<Questions[Name]>;
  }

  listen(listener: (message: ToWebview) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  private receive(message: ToWebview): void {
    if (message.type === 'remember') return this.remember({ shown: message.shown });
    if (message.type !== 'answer') return this.listeners.forEach((listener) => listener(message));
    const question = this.questions.get(message.id);
    this.questions.delete(message.id);
    if (message.error === undefined) question?.resolve(message.answer);
    else question?.reject(new Error(message.error));
  }
}

export const HostContext = createContext<Host | undefined>(undefined);

export function useHost(): Host {
  return useContext(HostContext)!;
}

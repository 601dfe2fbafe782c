import '@vscode/codicons/dist/codicon.css';
import { render } from 'preact';
import { App } from './app';
import { Host, HostContext } from './host';
import './styles/controls.css';
import './styles/page.css';
import './styles/rows.css';
import './styles/tabs.css';
import { confineSelectAll } from './tabs/select-all';
import { followTheme } from './theme';

const host = new Host();
render(
  <HostContext.Provider value={host}>
    <main>
      <h1>Response</h1>
      <App />
    </main>
  </HostContext.Provider>,
  document.body,
);
followTheme(host);
confineSelectAll();

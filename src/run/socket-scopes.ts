import type { Scope } from '../prepare/variables/scope';
import type { Attempt } from './events';

/** The variables that each WebSocket was opened with, for the messages that are typed while it is open. */
export const socketScopes = new WeakMap<Attempt, Scope>();

import type { Services } from '../services';

export type PanelServices = Omit<Services, 'responses' | 'results'>;

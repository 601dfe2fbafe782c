export const PAGE_SCHEME = 'reqline-page';
export const COOKIES_PAGE = 'Cookies.txt';

/** Shows read-only text beside the editor. The name's extension decides the colouring. */
export type ShowPage = (name: string, text: string) => Promise<void>;

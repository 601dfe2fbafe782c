/** Shows read-only text beside the editor. The name's extension decides the colouring. */
export type ShowPage = (name: string, text: string) => Promise<void>;

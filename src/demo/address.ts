export const DEMO_HOST = '127.0.0.1';
/** The port that the files in examples/ name. */
export const USUAL_PORT = 4816;

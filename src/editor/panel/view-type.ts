export const VIEW_TYPE = 'reqline.response';
/** Of a whole response in a plain editor. */
export const RESPONSE_EXTENSION = '.response.http';

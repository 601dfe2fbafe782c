export const VIEW_TYPE = 'reqline.response';

import { isJsonType, mediaTypeOf } from '../headers';
import { jsonObjectOf, sendJson, type Call, type Routes } from './route';

function contentOf({ request, body }: Call): object {
  const mediaType = mediaTypeOf(request.headers['content-type'] ?? '');
  if (body.length === 0) return {};
  if (isJsonType(mediaType)) return { json: jsonObjectOf(body) };
  const text = body.toString();
  return mediaType === 'application/x-www-form-urlencoded'
    ? { form: Object.fromEntries(new URLSearchParams(text)) }
    : { text };
}

/** Answers with what arrived. */
export function echoRoutes(): Routes {
  return {
    '* /echo': (call) => {
      const { method, headers } = call.request;
      sendJson(call.response, 200, {
        method,
        query: Object.fromEntries(call.url.searchParams),
        headers,
        ...contentOf(call),
      });
    },
  };
}

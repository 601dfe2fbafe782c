import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';

/** An SVG too is only ever an image, where its scripts do not run and it loads nothing. */
export function ImagePreview({ bytes, mediaType }: { bytes: Uint8Array<ArrayBuffer>; mediaType: string }): JSX.Element {
  const [caption, setCaption] = useState('');
  const url = useMemo(() => URL.createObjectURL(new Blob([bytes], { type: mediaType })), [bytes, mediaType]);
  useEffect(() => () => URL.revokeObjectURL(url), [url]);
  return (
    <figure class="image-preview">
      <img
        src={url}
        alt="Response image"
        onLoad={({ currentTarget }) => setCaption(`${currentTarget.naturalWidth} × ${currentTarget.naturalHeight}`)}
        onError={() => setCaption('These bytes are not an image that can be shown.')}
      />
      <figcaption class="quiet">{caption}</figcaption>
    </figure>
  );
}

/** The frame has no permissions, and inherits the panel's policy, which allows no request. */
export function PagePreview({ html }: { html: string }): JSX.Element {
  const page = useMemo(() => inertPage(html), [html]);
  return <iframe key={page} class="page-preview" title="Page preview" sandbox="" srcdoc={page} />;
}

/** Takes out what no policy covers: hints that make a browser look up or connect to a host, and navigation. */
function inertPage(html: string): string {
  const page = new DOMParser().parseFromString(html, 'text/html');
  for (const element of page.querySelectorAll('script, link, meta, base, iframe, frame, object, embed, template')) {
    element.remove();
  }
  for (const link of page.querySelectorAll('a, area')) {
    for (const name of ['href', 'xlink:href']) if (link.hasAttribute(name)) link.setAttribute(name, 'about:srcdoc#');
  }
  const nonce = document.querySelector<HTMLMetaElement>('meta[name=style-nonce]')?.content ?? '';
  for (const style of page.querySelectorAll('style')) style.setAttribute('nonce', nonce);
  // Markup can be built to parse differently the second time, so the text is checked as well.
  const text = page.documentElement.outerHTML.replace(/<(?=link|meta|base|i?frame)/gi, '&lt;');
  return page.doctype ? `<!doctype html>${text}` : text;
}

import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { useFind } from '../find/find-state';
import { SheetFind } from '../find/sheet-find';
import { useHost } from '../host';

/** A tab other than the body. It opens where the user left it in the last response to the same request. */
export function Sheet({ name, children }: { name: string; children: ComponentChildren }): JSX.Element {
  const { places } = useHost();
  const { isOpen } = useFind();
  const [sheet, setSheet] = useState<HTMLElement | null>(null);
  const restore = (): void => sheet?.scrollTo(0, places.topOf(name));
  useLayoutEffect(restore, [sheet, places.request]);
  // Some content comes later.
  useLayoutEffect(() => {
    const observer = new MutationObserver(restore);
    if (sheet) observer.observe(sheet, { childList: true });
    return () => observer.disconnect();
  }, [sheet]);

  const onScroll = ({ currentTarget }: JSX.TargetedEvent<HTMLElement>): void => {
    const { scrollTop, scrollHeight, clientHeight } = currentTarget;
    // Shorter content pushes the position up, which is not the user's doing.
    const isPushed = scrollTop < places.topOf(name) && scrollTop + clientHeight >= scrollHeight - 1;
    if (!isPushed) places.setTop(name, scrollTop);
  };
  return (
    <>
      {isOpen && sheet && <SheetFind sheet={sheet} />}
      <section
        key="sheet"
        ref={setSheet}
        class="sheet"
        role="tabpanel"
        aria-labelledby={`tab-${name}`}
        tabIndex={0}
        onScroll={onScroll}
      >
        {children}
      </section>
    </>
  );
}

import { useEffect, useEffectEvent } from 'react';

/** Takes what is pasted while an element that is no field has the focus. Browsers send that to the body. */
export function usePaste(element: React.RefObject<HTMLElement | null>, take: (text: string) => void): void {
  const onPaste = useEffectEvent((event: ClipboardEvent) => {
    // A spreadsheet ends even one cell with a line break.
    const text = event.clipboardData?.getData('text/plain').replace(/\r?\n$/, '');
    if (!text || document.activeElement !== element.current) return;
    event.preventDefault();
    take(text);
  });
  useEffect(() => {
    const listener = (event: ClipboardEvent) => onPaste(event);
    document.addEventListener('paste', listener);
    return () => document.removeEventListener('paste', listener);
  }, []);
}

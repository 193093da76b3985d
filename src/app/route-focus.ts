let waiting: MutationObserver | undefined;

/** Whether the screen has come. One that places the focus itself is left alone. */
function focusScreen(): boolean {
  const heading = document.querySelector('h1');
  if (!heading) return false;
  if (document.activeElement !== document.body) return true;
  // Each screen draws its own top bar, so this is the successor of the link that was just followed.
  const link = document.querySelector<HTMLElement>('nav [aria-current="page"]');
  heading.tabIndex = -1;
  heading.classList.add('outline-none');
  (link ?? heading).focus({ preventScroll: true });
  return true;
}

/** A change of screen takes the focused control away. This gives the keyboard a place on the new one, once it has loaded. */
export function focusNewScreen(): void {
  waiting?.disconnect();
  if (focusScreen()) return;
  waiting = new MutationObserver((_, observer) => focusScreen() && observer.disconnect());
  waiting.observe(document.body, { childList: true, subtree: true });
}

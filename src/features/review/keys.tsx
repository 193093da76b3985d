import { useEffect, useEffectEvent } from 'react';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';
import { Checkbox } from '#ui/controls/inputs.tsx';

/** Handlers by key, as `a`, `shift+f`, `alt+arrowleft` or `mod+z`. */
export type Keys = Readonly<Record<string, (() => void) | undefined>>;

/** Keys that belong to a field, a dialog, a menu or a tab are left to it. */
function isTaken({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('input:not([type=file], [type=checkbox]), textarea, select, [role=dialog], [role=menu]'))
    return true;
  return (
    (target.closest('[role=tab]') !== null && /^(Arrow|Home|End)/.test(key)) ||
    (target.closest('button, a, input') !== null && (key === 'Enter' || key === ' '))
  );
}

export function useKeys(keys: Keys, allowsLetters: boolean): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const isMod = event.ctrlKey || event.metaKey;
    if (event.defaultPrevented || isTaken(event) || (event.key.length === 1 && !isMod && !allowsLetters))
      return;
    // On a keyboard without Latin letters, a letter is known by its place.
    const key =
      /^[^\P{L}a-z]$/u.test(event.key.toLowerCase()) && event.code.startsWith('Key')
        ? event.code.slice(3)
        : event.key;
    // Shift is part of typing a mark such as +, and on some keyboards so is Alt.
    const isMark = key.length === 1 && !/[a-z]/i.test(key) && (!isMod || event.altKey);
    const name = isMark
      ? key
      : [isMod && 'mod', event.altKey && 'alt', event.shiftKey && 'shift', key.toLowerCase()]
          .filter(Boolean)
          .join('+');
    const handler = keys[name];
    if (!handler) return;
    event.preventDefault();
    // A key held down must not judge a run of pages unseen.
    if (!event.repeat || !/^[a-z]$/.test(name)) handler();
  });
  useEffect(() => {
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
}

const LISTED = [
  ['A', 'Accept, and go on'],
  ['F', 'Flag, and go on; with Shift, give a reason'],
  ['R', 'Reject with a reason, and go on'],
  ['← → ↑ ↓', 'Go to another page; with Shift, choose a range'],
  ['Ctrl+A', 'Choose every page shown'],
  ['Enter, Esc', 'Open the page; return to the contact sheet'],
  ['P', 'Pin the page beside the next ones'],
  ['+ − 0', 'Zoom in, out, or to fit'],
  ['Alt+arrows', 'Move about a zoomed page'],
  ['[ ]', 'Rotate'],
  [', .', 'Turn the pages of a file that has several'],
  ['L', 'Label'],
  ['M', 'Move'],
  ['Ctrl+Z', 'Undo; with Shift, redo'],
];

export function KeysDialog({
  allowsLetters,
  onAllow,
  close,
}: {
  allowsLetters: boolean;
  onAllow: (allows: boolean) => void;
  close: () => void;
}) {
  return (
    <Dialog title="Keys for review" onClose={close} actions={<Button onPress={close}>Close</Button>}>
      <dl className="grid grid-cols-[7rem_1fr] gap-y-1">
        {LISTED.flatMap(([keys, does]) => [
          <dt key={keys} className="font-medium">
            {keys}
          </dt>,
          <dd key={does}>{does}</dd>,
        ])}
      </dl>
      <Checkbox label="Use keys that need no Ctrl" checked={allowsLetters} onChange={onAllow} />
    </Dialog>
  );
}

import { labelOf } from '#dictionary/unit.ts';
import { eachElement, textOf, type Element } from '#record/xml/tree.ts';
import { Button } from '#ui/controls/button.tsx';
import { Dialog } from '#ui/controls/dialog.tsx';

/** A change of category or basis that leaves filled units with no place. */
export interface Drop {
  readonly title: string;
  readonly reason: string;
  readonly elements: readonly Element[];
  readonly onDecide: (choice: 'remove' | 'keep' | 'cancel') => void;
}

function valuesIn(element: Element): string {
  const values: string[] = [];
  eachElement(element, (inner) => values.push(textOf(inner).trim()));
  return values.filter(Boolean).join(' · ');
}

export function DropDialog({ drop, onClose }: { drop: Drop; onClose: () => void }) {
  const decide = (choice: Parameters<Drop['onDecide']>[0]) => () => {
    onClose();
    drop.onDecide(choice);
  };
  return (
    <Dialog
      title={drop.title}
      onClose={decide('cancel')}
      dismiss="Cancel"
      actions={
        <>
          <Button onPress={decide('keep')}>Change and keep them</Button>
          <Button tone="danger" onPress={decide('remove')}>
            Change and remove them
          </Button>
        </>
      }
    >
      <p>{drop.reason}</p>
      <ul className="grid gap-1.5">
        {drop.elements.map((element) => (
          <li key={element.key} className="rounded-md bg-panel px-2.5 py-1.5">
            <p className="font-medium">{labelOf(element.local)}</p>
            <p className="line-clamp-3 text-muted">{valuesIn(element)}</p>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}

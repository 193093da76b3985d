import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef } from 'react';

interface Props<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  /** A guess; each row is measured once it shows. */
  readonly rowHeight: number;
  readonly className?: string;
  readonly children: (item: Item, index: number) => React.ReactNode;
}

/** A list of any length, of which only the rows in view exist. */
export function VirtualList<Item>({ label, items, rowHeight, className = '', children }: Props<Item>) {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 12,
  });
  return (
    <section
      ref={scroller}
      aria-label={label}
      tabIndex={0}
      className={`min-h-0 overflow-y-auto -outline-offset-2 ${className}`}
    >
      <ul className="relative" style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => {
          const item = items[index];
          return (
            <li
              key={index}
              ref={list.measureElement}
              data-index={index}
              aria-setsize={items.length}
              aria-posinset={index + 1}
              className="absolute inset-x-0"
              style={{ top: start }}
            >
              {item !== undefined && children(item, index)}
            </li>
          );
        })}
      </ul>
    </section>
  );
}

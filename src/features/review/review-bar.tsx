import { Link } from '@tanstack/react-router';
import {
  ChevronLeft,
  Ellipsis,
  Image,
  Keyboard,
  LayoutGrid,
  ListFilter,
  Pin,
  Redo2,
  Undo2,
} from 'lucide-react';
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components';
import type { Page } from '#scans/registers/page.ts';
import { Button, buttonClass, IconButton } from '#ui/controls/button.tsx';
import { Menu, type Action } from '#ui/controls/menu.tsx';
import { ReviewProgress } from '#ui/scans/progress-bar.tsx';
import { ReviewStatus } from './notices.tsx';
import type { ReviewSession } from './review-session.ts';

const FILTERS = {
  all: 'All pages',
  unjudged: 'Not yet reviewed',
  accepted: 'Accepted',
  flagged: 'Flagged',
  rejected: 'Rejected',
  hinted: 'With a hint',
} as const;

export type Filter = keyof typeof FILTERS;
export type View = 'sheet' | 'page';

export const isFilter = (value: unknown): value is Filter =>
  typeof value === 'string' && Object.hasOwn(FILTERS, value);

const FILTER_NAMES = Object.keys(FILTERS).filter(isFilter);

export function passes(page: Page, filter: Filter, hinted: ReadonlyMap<string, unknown>): boolean {
  return (
    filter === 'all' ||
    (filter === 'hinted' ? hinted.has(page.id) : (page.verdict?.decision ?? 'unjudged') === filter)
  );
}

interface Props {
  readonly review: ReviewSession;
  readonly view: View;
  readonly filter: Filter;
  readonly actions: readonly Action[];
  readonly onView: (view: View) => void;
  readonly onFilter: (filter: Filter) => void;
  readonly onTravel: (direction: 'undo' | 'redo') => void;
  readonly onPin: () => void;
  readonly onKeys: () => void;
}

const TOGGLE =
  'flex h-7 cursor-pointer items-center gap-1.5 rounded px-2.5 font-medium text-muted data-selected:bg-surface data-selected:text-ink data-selected:shadow-sm';

export function ReviewBar({
  review,
  view,
  filter,
  actions,
  onView,
  onFilter,
  onTravel,
  onPin,
  onKeys,
}: Props) {
  const { register, undoLabel, redoLabel } = review.state;
  return (
    <header className="bar">
      <Link
        to="/registers"
        activeOptions={{ exact: true }}
        className={`${buttonClass({ tone: 'quiet' })} -ml-1 pl-1.5`}
      >
        <ChevronLeft size={16} aria-hidden />
        Registers
      </Link>
      <h1 className="truncate text-sm font-semibold">{register.title}</h1>
      <ReviewProgress pages={register.pages} className="mx-2 w-56 shrink-0" />
      <div className="mr-auto">
        <ReviewStatus review={review} />
      </div>
      <Menu actions={FILTER_NAMES.map((name) => ({ label: FILTERS[name], run: () => onFilter(name) }))}>
        <Button
          icon={ListFilter}
          className={`relative ${filter === 'all' ? '' : 'border-accent! text-accent'}`}
        >
          <span className="sr-only">Show: </span>
          {FILTERS[filter]}
        </Button>
      </Menu>
      <ToggleButtonGroup
        aria-label="View"
        disallowEmptySelection
        selectedKeys={[view]}
        onSelectionChange={(keys) => onView(keys.has('page') ? 'page' : 'sheet')}
        className="flex rounded-md bg-hover p-0.5"
      >
        <ToggleButton id="sheet" className={TOGGLE}>
          <LayoutGrid size={14} aria-hidden />
          Sheet
        </ToggleButton>
        <ToggleButton id="page" className={TOGGLE}>
          <Image size={14} aria-hidden />
          Page
        </ToggleButton>
      </ToggleButtonGroup>
      <div className="flex">
        <IconButton icon={Pin} label="Pin this page" onPress={onPin} />
        <IconButton
          icon={Undo2}
          label="Undo"
          tooltip={`Undo: ${undoLabel}`}
          isDisabled={!undoLabel}
          onPress={() => onTravel('undo')}
        />
        <IconButton
          icon={Redo2}
          label="Redo"
          tooltip={`Redo: ${redoLabel}`}
          isDisabled={!redoLabel}
          onPress={() => onTravel('redo')}
        />
        <IconButton icon={Keyboard} label="Keys" onPress={onKeys} />
        <Menu actions={actions}>
          <IconButton icon={Ellipsis} label="More for these pages" />
        </Menu>
      </div>
    </header>
  );
}

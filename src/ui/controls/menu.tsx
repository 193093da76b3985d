import type { LucideIcon } from 'lucide-react';
import { Menu as AriaMenu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';

export interface Action {
  readonly label: string;
  readonly icon?: LucideIcon;
  readonly run: () => void;
  readonly isDanger?: boolean;
  readonly isDisabled?: boolean;
}

/** `children` is the button that opens it. */
export function Menu({
  actions,
  children,
}: {
  actions: readonly (Action | false | undefined)[];
  children: React.ReactNode;
}) {
  return (
    <MenuTrigger>
      {children}
      <Popover placement="bottom end" offset={4} className="popover min-w-44">
        <AriaMenu className="p-1 outline-none">
          {actions.map(
            (action) =>
              action && (
                <MenuItem
                  key={action.label}
                  textValue={action.label}
                  onAction={action.run}
                  isDisabled={action.isDisabled}
                  className={`option flex items-center gap-2 ${action.isDanger ? 'text-danger' : ''}`}
                >
                  {action.icon && <action.icon size={14} aria-hidden />}
                  {action.label}
                </MenuItem>
              ),
          )}
        </AriaMenu>
      </Popover>
    </MenuTrigger>
  );
}

import { useMemo, useState, useSyncExternalStore } from 'react';
import type { EntityKind } from '#dictionary/definition.ts';
import type { Form, Profile } from '#dictionary/profiles/profile.ts';
import type { Unit } from '#dictionary/unit.ts';
import { editsToAdd } from '#record/edits/add.ts';
import { editEntities } from '#record/edits/edit.ts';
import { addEntity, newRecordText } from '#record/edits/entities.ts';
import { formTreeOf } from '#record/edits/fields.ts';
import type { UnitEdit } from '#record/edits/unit-edit.ts';
import { unitOf, type Entity } from '#record/entity.ts';
import { unitsDownTo } from '#record/forms.ts';
import { readRecord } from '#record/read.ts';
import type { PremisRecord } from '#record/record.ts';
import { EntityForm } from '#ui/form/entity-form.tsx';
import { Help } from '#ui/form/help.tsx';
import type { FocusRequest, FormHost } from '#ui/form/host.ts';
import { checkEntity } from '#validation/entity.ts';
import type { Problem } from '#validation/problem.ts';

let made = 0;

/** A new entity under a profile, held in memory to be tried out. */
class Trial {
  readonly serial = ++made;
  view: { entity: Entity; epoch: number };
  private record: PremisRecord;
  private listener: (() => void) | undefined;

  constructor(profile: Profile, kind: EntityKind, condition: Pick<Form, 'when' | 'is'> | undefined) {
    const { record } = readRecord(newRecordText(profile), { profile });
    this.record = kind === 'object' ? record : addEntity(record, { kind }).record;
    this.view = { entity: this.lastEntity(), epoch: 0 };
    const [tree, unit] = [formTreeOf(this.view.entity), unitOf(this.view.entity)];
    const path = condition && unitsDownTo(unit, condition.when);
    if (!path || path.some(({ kind: valueKind }) => valueKind === 'category')) return;
    const { edits, key } = editsToAdd(tree, unit, tree.key, path, 'reuse');
    this.edit([...edits, { type: 'set-text', node: key, text: condition.is[0] ?? '' }]);
  }

  readonly subscribe = (listener: () => void) => {
    this.listener = listener;
    return () => (this.listener = undefined);
  };

  edit(edits: readonly UnitEdit[]): void {
    this.record = editEntities(this.record, new Map([[this.view.entity.key, edits]]));
    this.view = { entity: this.lastEntity(), epoch: this.view.epoch + 1 };
    this.listener?.();
  }

  private lastEntity(): Entity {
    const entity = this.record.entities.at(-1);
    if (!entity) throw new Error('A new record has an entity.');
    return entity;
  }
}

interface Props {
  readonly profile: Profile;
  readonly kind: EntityKind;
  /** The path of the unit being edited, whose help is shown. */
  readonly path: string | undefined;
  /** A value to start with, so that the form which it chooses shows. */
  readonly condition: Pick<Form, 'when' | 'is'> | undefined;
}

export function Preview({ profile, kind, path, condition }: Props) {
  const trial = useMemo(() => new Trial(profile, kind, condition), [profile, kind, condition]);
  const { entity, epoch } = useSyncExternalStore(trial.subscribe, () => trial.view);
  const [wish, setWish] = useState<{ trial: Trial; focus?: FocusRequest; help?: Unit }>();
  const { focus, help } = wish?.trial === trial ? wish : {};
  const requestFocus = useMemo(() => (request: FocusRequest) => setWish({ trial, focus: request }), [trial]);
  const host = useMemo(
    (): FormHost => ({
      current: () => trial.view.entity,
      edit: (_, edits) => trial.edit(edits),
      tidy: (edits) => trial.edit(edits),
      settle: () => undefined,
      fix: ({ fix }: Problem) => fix && 'edits' in fix && trial.edit(fix.edits),
      showHelp: (unit) => setWish((now) => ({ ...(now?.trial === trial && now), trial, help: unit })),
      resolveLink: () => undefined,
      findTargets: () => Promise.resolve([]),
    }),
    [trial],
  );
  const header = ({ add }: { add: React.ReactNode }) => (
    <div className="bar px-6">
      <h2 className="font-semibold">Preview of a new {kind === 'rights' ? 'rights statement' : kind}</h2>
      <p className="mr-auto truncate text-xs text-muted">Try it; nothing is kept</p>
      {add}
    </div>
  );
  return (
    <aside aria-label="Preview" className="flex min-w-0 flex-1 flex-col border-l border-line">
      <EntityForm
        key={trial.serial}
        entity={entity}
        host={host}
        problems={checkEntity(entity)}
        epoch={epoch}
        focus={focus}
        onFocusRequest={requestFocus}
        header={header}
      />
      <Help unit={help ?? unitsDownTo(unitOf(entity), path ?? '')?.at(-1) ?? unitOf(entity)} />
    </aside>
  );
}

import { timestamp, uuid } from '#record/draft.ts';
import { withModificationEvent } from '#record/edits/modification-event.ts';
import type { Entity } from '#record/entity.ts';
import type { PremisRecord } from '#record/record.ts';
import { archivistName } from '#ui/store/archivist-name.ts';

/**
 * One editing visit to a record. Its event is made afresh for each save from the record as it was found, so
 * there is only ever one, and none once everything is undone.
 */
export class Visit {
  private readonly start: PremisRecord;
  private readonly eventId = uuid();
  private readonly passedOver = new WeakSet<Entity>();
  private time = timestamp();

  constructor(start: PremisRecord) {
    this.start = start;
  }

  /** The event is dated at the last edit. */
  touch(): void {
    this.time = timestamp();
  }

  /** Leaves out of the event the entities that a change adds, where those are a record of it themselves. */
  passOver(before: PremisRecord, after: PremisRecord): void {
    const keys = new Set(before.entities.map(({ key }) => key));
    for (const entity of after.entities) if (!keys.has(entity.key)) this.passedOver.add(entity);
  }

  logged(record: PremisRecord): PremisRecord {
    const entities = [
      ...this.start.entities,
      ...record.entities.filter((entity) => this.passedOver.has(entity)),
    ];
    return withModificationEvent({ ...this.start, entities }, record, {
      archivist: archivistName(),
      eventId: this.eventId,
      time: this.time,
    });
  }
}

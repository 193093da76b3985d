import { timestamp, uuid } from '#record/draft.ts';
import { withModificationEvent } from '#record/edits/modification-event.ts';
import type { PremisRecord } from '#record/record.ts';
import { archivistName } from '#ui/store/archivist-name.ts';

/**
 * One editing visit to a record. Its event is made afresh for each save from the record as it was found, so
 * there is only ever one, and none once everything is undone.
 */
export class Visit {
  private readonly start: PremisRecord;
  private readonly eventId = uuid();
  private time = timestamp();

  constructor(start: PremisRecord) {
    this.start = start;
  }

  /** The event is dated at the last edit. */
  touch(): void {
    this.time = timestamp();
  }

  logged(record: PremisRecord): PremisRecord {
    return withModificationEvent(this.start, record, {
      archivist: archivistName(),
      eventId: this.eventId,
      time: this.time,
    });
  }
}

import { xpath, xsdErrors } from './xsd.ts';

const named = (path: string) => path.replace(/(^|\/)(\w+)/g, '$1*[local-name()="$2"]');

/** Each reason for which Archivematica would drop the events of a premis.xml, as libxml2 sees the file. */
export function refusalsOf(xml: string, transfer?: string[]): string[] {
  const at = (path: string) => xpath(xml, `/*/${path}`);
  // The importer compares the type and the value exactly, and knows an entity only by its first identifier.
  const bare = (texts: string[]) => texts.map((text) => text.trim().replace(/\s*\n\s*/g, '\n'));
  const faults = xsdErrors(xml, '3.0');
  const objects = at(named('object')).length;
  const expect = (isMet: boolean, fault: string) => isMet || faults.push(fault);
  expect(at('*/@*[local-name()="type"][.="premis:file"]').length === objects, 'an object is not premis:file');
  const names = at(named('object/originalName'));
  expect(new Set(names).size === objects, 'an original name is missing or shared');
  expect(
    names.every((name) => transfer?.includes(name) ?? name.startsWith('objects/')),
    'a path is not in the transfer',
  );
  for (const [kind, link] of [
    ['object', 'linkingObjectIdentifier'],
    ['agent', 'linkingAgentIdentifier'],
  ]) {
    const own = bare(at(`${named(`${kind}/${kind}Identifier`)}[1]`));
    const linked = new Set(bare(at(named(`event/${link}`))));
    expect(new Set(own).size === own.length, `two ${kind}s share an identifier`);
    expect(
      own.every((identifier) => linked.delete(identifier)),
      `an ${kind} is in no event`,
    );
    expect(linked.size === 0, `a link leads to no ${kind}`);
    expect(at(`${named('event')}[not(${named(link)})]`).length === 0, `an event has no ${kind}`);
  }
  const events = bare(at(named('event/eventIdentifier')));
  expect(new Set(events).size === events.length, 'two events share an identifier');
  for (const [parent, child] of [
    ['event/eventOutcomeInformation', 'eventOutcome'],
    ['event/eventDetailInformation', 'eventDetail'],
    ['agent', 'agentName'],
    ['agent', 'agentType'],
  ])
    expect(at(`${named(parent)}[not(normalize-space(${named(child)}))]`).length === 0, `${child} is missing`);
  return faults;
}

import { describe, expect, test } from 'vitest';
import { eachElement, isElement, textOf } from '#record/xml/tree.ts';
import { parseXml } from '#record/xml/parse.ts';
import { readBack, says, SYNTAXES, written } from '#support/rdf.ts';
import { agent, event, file, FORMAT, id, premis, statement, tag } from '#support/records.ts';

/** `units({ a: 'b', c: [{ d: 'e' }] })` is `<a>b</a><c><d>e</d></c>`. */
const units = (content: object): string =>
  Object.entries(content)
    .flatMap(([name, values]) =>
      [values].flat().map((one) => tag(name, typeof one === 'string' ? one : units(one))),
    )
    .join('');

const object = (category: string, value: string, ...more: string[]) =>
  tag(`object xsi:type="${category}"`, id('objectIdentifier', value), ...more);
const fileWith = (...characteristics: string[]) =>
  object('file', 'f1', ...characteristics.map((one) => tag('objectCharacteristics', one)));
const linkTo = (kind: string, value: string, ...roles: string[]) =>
  id(`linking${kind}Identifier`, value, 'local', ...roles.map((role) => tag(`linking${kind}Role`, role)));
const related = (value: string, ...more: string[]) => id('relatedObjectIdentifier', value, 'local', ...more);
const relationship = (type: string, subtype: string, ...more: string[]) =>
  tag('relationship', units({ relationshipType: type, relationshipSubType: subtype }), ...more);
const named = (formatName: string) => ({ formatDesignation: { formatName } });

const [F1, F2, E1, A1, R1] = [
  'object/local/f1',
  'object/local/f2',
  'event/local/e1',
  'agent/local/a1',
  'rights/local/r1',
].map((path) => `<${path}>`);

/** Each section of the guidelines: some entities, and what the graph must say of them. */
const SECTIONS: Record<string, [entities: string[], turtle: string]> = {
  'identifier, as a URI': [
    [tag('object xsi:type="representation"', id('objectIdentifier', 'https://id.example/r/1', 'URI'))],
    '<https://id.example/r/1> a premis:Representation .',
  ],
  'identifier, as a literal with its type': [
    [
      tag(
        'object xsi:type="representation"',
        id('objectIdentifier', 'MS 1/2', 'Shelf mark'),
        id('objectIdentifier', '7'),
      ),
    ],
    `<object/shelf%20mark/MS%201%2F2> dct:identifier "MS 1/2", "7" ; local:identifier-Shelf_mark "MS 1/2" ;
       owl:sameAs <object/local/7> .
     local:identifier-Shelf_mark rdfs:subPropertyOf dct:identifier ; rdfs:label "Shelf mark" .`,
  ],
  'object to event, and event to object': [
    [
      file('f1', linkTo('Event', 'e1')),
      file('f2', linkTo('Event', 'e1')),
      event('e1', '2024', linkTo('Object', 'f1'), linkTo('Object', 'f2', 'outcome', 'proof')),
    ],
    `${F1} prov:wasUsedBy ${E1} . ${F2} prov:wasGeneratedBy ${E1} .
     ${E1} prov:used ${F1} ; evRelObjRole:out ${F2} ; local:eventObjectRole-proof ${F2} .
     local:eventObjectRole-proof rdfs:subPropertyOf prov:used .`,
  ],
  'event to agent, and agent to event': [
    [
      file(),
      event(
        'e1',
        '2024',
        linkTo('Agent', 'a1', 'implementer', 'scanner operator'),
        linkTo('Agent', 'elsewhere'),
      ),
      agent('a1', linkTo('Event', 'e1')),
    ],
    `${E1} evRelAgRole:imp ${A1} ; local:eventAgentRole-scanner_operator ${A1} ; prov:wasAssociatedWith <agent/local/elsewhere> .
     local:eventAgentRole-scanner_operator rdfs:subPropertyOf prov:wasAssociatedWith . ${A1} prov:wasAssociateFor ${E1} .`,
  ],
  'links to and from rights': [
    [
      file('f1', linkTo('RightsStatement', 'r1')),
      agent('a1', linkTo('RightsStatement', 'r1')),
      statement(
        'license',
        linkTo('Object', 'f1'),
        linkTo('Object', 'f2', 'sample'),
        linkTo('Agent', 'a1', 'grantor'),
        linkTo('Agent', 'a2'),
      ),
    ],
    `${F1} dct:rights ${R1} . ${A1} prov:influenced ${R1} . local:rightsObjectRole-sample rdfs:subPropertyOf premis:governs .
     ${R1} premis:governs ${F1} ; local:rightsObjectRole-sample ${F2} ; rightsRelAgRole:gra ${A1} ; prov:wasInfluencedBy <agent/local/a2> .`,
  ],
  'agent to object': [
    [
      file('f1'),
      file('f2'),
      object('intellectualEntity', 'i1'),
      agent(
        'a1',
        linkTo('Environment', 'f1'),
        linkTo('Environment', 'i1'),
        linkTo('Environment', 'f2', 'source code'),
      ),
    ],
    `${A1} relSubType:isr ${F1} ; skos:closeMatch <object/local/i1> ; linkEnvRole:sou ${F2} .`,
  ],
  'object type': [
    [
      file(),
      object('representation', 'r'),
      object('intellectualEntity', 'i'),
      object('bitstream', 'b', tag('objectCharacteristics', FORMAT)),
    ],
    `${F1} a premis:File . <object/local/r> a premis:Representation . <object/local/i> a premis:IntellectualEntity .
     <object/local/b> a premis:Bitstream .`,
  ],
  'preservation policy': [
    [
      object(
        'representation',
        'f1',
        units({
          preservationLevel: [
            {
              preservationLevelType: 'bit level preservation',
              preservationLevelValue: 'two tapes',
              preservationLevelRole: 'capability',
              preservationLevelRationale: 'cost',
              preservationLevelDateAssigned: '2020-02-03',
            },
            { preservationLevelValue: 'gold' },
          ],
        }),
      ),
    ],
    `${F1} presLevRole:cap _:p ; premis:policy [ a premis:PreservationPolicy ; premis:note "gold" ] ;
       prov:wasUsedBy [ a evType:poa ; prov:generated _:p ; dct:date "2020-02-03"^^xsd:date ] .
     _:p a presLevType:blp ; premis:note "two tapes" ; premis:rationale "cost" .`,
  ],
  'significant properties': [
    [
      object(
        'representation',
        'f1',
        units({
          significantProperties: [
            { significantPropertiesType: 'page count', significantPropertiesValue: '7' },
            { significantPropertiesValue: 'red ink' },
          ],
        }),
      ),
    ],
    `${F1} local:property-page_count "7" ;
       premis:policy [ a premis:SignificantProperties ; rdf:value local:property-page_count ], [ rdf:value "red ink" ] .`,
  ],
  'compound objects': [
    [
      fileWith(
        units({ compositionLevel: '0', format: named('PDF') }),
        units({ compositionLevel: '1', format: named('gzip') }),
      ),
    ],
    `${F1} premis:compositionLevel "1"^^xsd:nonNegativeInteger ; dct:format [ rdfs:label "gzip" ] ;
       unit:objectCharacteristics [ a premis:File ; premis:compositionLevel "0"^^xsd:nonNegativeInteger ; dct:format [ rdfs:label "PDF" ] ] .
     unit:objectCharacteristics rdfs:subPropertyOf premis:relationship .`,
  ],
  fixity: [
    [
      fileWith(
        units({
          fixity: [
            { messageDigestAlgorithm: 'MD5', messageDigest: 'ab', messageDigestOriginator: 'md5sum' },
            { messageDigestAlgorithm: 'BLAKE3', messageDigest: 'cd' },
          ],
        }) + FORMAT,
      ),
    ],
    `${F1} premis:fixity [ a crypHashFunc:md5 ; rdf:value "ab" ; dce:creator "md5sum" ], [ a local:algorithm-BLAKE3 ; rdf:value "cd" ] .
     local:algorithm-BLAKE3 rdfs:subClassOf premis:Fixity .`,
  ],
  size: [
    [fileWith(tag('size', '9007199254740993') + FORMAT)],
    `${F1} premis:size "9007199254740993"^^xsd:nonNegativeInteger .`,
  ],
  format: [
    [
      fileWith(
        units({
          format: [
            {
              formatDesignation: { formatName: 'TIFF', formatVersion: '6' },
              formatRegistry: {
                formatRegistryName: 'PRONOM',
                formatRegistryKey: 'fmt/353',
                formatRegistryRole: 'specification',
              },
              formatNote: 'baseline',
            },
            { formatRegistry: { formatRegistryName: 'House list', formatRegistryKey: 'T 6' } },
          ],
        }),
      ),
    ],
    `${F1} dct:format [ a dct:FileFormat ; rdfs:label "TIFF" ; premis:version "6" ; premis:note "baseline" ;
         skos:exactMatch <http://www.nationalarchives.gov.uk/pronom/fmt/353> ; forRegRole:spe <http://www.nationalarchives.gov.uk/pronom/fmt/353> ],
       [ local:registry-House_list [ skos:notation "T 6" ] ] .
     local:registry-House_list rdfs:subPropertyOf skos:exactMatch .`,
  ],
  'creating application': [
    [
      fileWith(
        FORMAT +
          units({
            creatingApplication: [
              { creatingApplicationName: 'Scan', creatingApplicationVersion: '2' },
              { creatingApplicationName: 'Crop', dateCreatedByApplication: '2020-01-02T03:04:05Z' },
            ],
          }),
      ),
    ],
    `${F1} dct:creator [ a prov:SoftwareAgent ; rdfs:label "Scan" ; premis:version "2" ], [ rdfs:label "Crop" ] ;
       prov:generatedAtTime "2020-01-02T03:04:05Z"^^xsd:dateTime .`,
  ],
  inhibitors: [
    [
      fileWith(
        FORMAT +
          units({
            inhibitors: {
              inhibitorType: 'PGP',
              inhibitorTarget: ['printing', 'copying'],
              inhibitorKey: 'safe 2',
            },
          }),
      ),
    ],
    `${F1} premis:inhibitedBy [ a inhibType:pgp ; premis:inhibits evType:prt, local:action-copying ; premis:key "safe 2" ] .
     local:action-copying a premis:Action .`,
  ],
  'original name': [
    [file('f1', tag('originalName', ' a "b"\\é&lt;&#13;\n𝄞.tif'))],
    `${F1} premis:originalName " a \\"b\\"\\\\é<\\r\\n𝄞.tif" .`,
  ],
  storage: [
    [
      file(
        'f1',
        units({
          storage: {
            contentLocation: { contentLocationType: 'shelfmark', contentLocationValue: 'B 12' },
            storageMedium: 'magnetic tape',
          },
        }),
      ),
    ],
    `${F1} premis:storedAt [ a premis:StorageLocation, contLocType:smk ; rdf:value "B 12" ; premis:medium storMedium:mag ] .`,
  ],
  signature: [
    [
      file(
        'f1',
        units({
          signatureInformation: {
            signature: {
              signatureEncoding: 'base64',
              signer: 'The registrar',
              signatureMethod: 'RSA-SHA1',
              signatureValue: 'QUJD',
              signatureValidationRules: 'C14N',
              signatureProperties: 'at noon',
              keyInformation: '<key xmlns="urn:k">42</key>',
            },
          },
        }),
      ),
    ],
    `${F1} premis:signature [ a sigMethod:rsa ; premis:encoding sigEncoding:bas ; dce:creator "The registrar" ; rdf:value "QUJD" ;
       premis:validationRules "C14N" ; premis:note "at noon" ; premis:key "<key xmlns=\\"urn:k\\">42</key>"^^rdf:XMLLiteral ] .`,
  ],
  environment: [
    [
      object(
        'intellectualEntity',
        'f1',
        units({
          environmentFunction: [
            { environmentFunctionType: 'software', environmentFunctionLevel: '1' },
            { environmentFunctionType: 'operating system', environmentFunctionLevel: '2' },
          ],
          environmentDesignation: {
            environmentName: 'Debian',
            environmentVersion: '12',
            environmentOrigin: 'SPI',
            environmentDesignationNote: 'stable',
          },
          environmentRegistry: {
            environmentRegistryName: 'Wikidata',
            environmentRegistryKey: 'https://w.example/Q7',
            environmentRegistryRole: 'identification',
          },
        }),
      ),
    ],
    `${F1} a envFuncType:sof, envFuncType:ops ; rdfs:label "Debian" ; premis:version "12" ; dct:creator [ foaf:name "SPI" ] ;
       premis:note "stable" ; local:registry-Wikidata <https://w.example/Q7> ; envRegRole:ide <https://w.example/Q7> .`,
  ],
  'relationships between objects': [
    [
      file(
        'f1',
        relationship('derivation', 'is Source Of', related('f2'), id('relatedEventIdentifier', 'e1')),
        relationship('legal', 'amends', related('f2')),
        relationship('structural', 'has Sibling', related('f2')),
        linkTo('Event', 'e1'),
      ),
    ],
    `${F1} relSubType:iso ${F2} ; prov:wasUsedBy ${E1} ; relSubType:hsi ${F2} ; local:relationship-amends ${F2} .
     local:relationship-amends rdfs:subPropertyOf premis:relationship .`,
  ],
  dependencies: [
    [
      file(
        'f1',
        relationship(
          'dependency',
          'requires',
          related('f2'),
          units({ relatedEnvironmentPurpose: 'rendering', relatedEnvironmentCharacteristic: 'minimum' }),
        ),
      ),
    ],
    `${F1} premis:dependency [ a premis:Dependency ; relSubType:req ${F2} ; premis:purpose evType:ren ; premis:characteristic envChar:min ] .`,
  ],
  'sequence, said by the whole': [
    [
      object(
        'representation',
        'r',
        relationship(
          'structural',
          'includes',
          related('f2', tag('relatedObjectSequence', '10')),
          related('f1', tag('relatedObjectSequence', '9')),
        ),
      ),
    ],
    `${F2} edm:isNextInSequence ${F1} .`,
  ],
  'sequence, said by the parts': [
    ['2', '1'].map((n) =>
      file(`f${n}`, relationship('structural', 'is Part Of', related('r', tag('relatedObjectSequence', n)))),
    ),
    `${F2} edm:isNextInSequence ${F1} .`,
  ],
  event: [
    [
      file(),
      event(
        'e1',
        '2024-03-18',
        units({
          eventDetailInformation: { eventDetail: 'by hand' },
          eventOutcomeInformation: [
            { eventOutcome: 'success' },
            { eventOutcome: 'blurred', eventOutcomeDetail: { eventOutcomeDetailNote: 'page 3' } },
          ],
        }),
      ),
      event('e2', '2024-03-18T10:00:00Z/2024-03-18T11:00:00Z').replace('capture', 'wet cleaning'),
    ],
    `${E1} a evType:cap ; dct:date "2024-03-18"^^xsd:date ; premis:note "by hand" ;
       premis:outcome evOutcome:suc, local:outcome-blurred ; premis:outcomeNote "page 3" .
     local:outcome-blurred a premis:OutcomeStatus . local:eventType-wet_cleaning rdfs:subClassOf premis:Event .
     <event/local/e2> a local:eventType-wet_cleaning ; prov:startedAtTime "2024-03-18T10:00:00Z"^^xsd:dateTime ;
       prov:endedAtTime "2024-03-18T11:00:00Z"^^xsd:dateTime .`,
  ],
  agent: [
    [
      file(),
      agent('a1', units({ agentName: 'Ann', agentType: 'person', agentNote: 'clerk' })),
      agent('a2', units({ agentName: 'Scanner', agentType: 'hardware', agentVersion: '5' })),
    ],
    `${A1} a premis:Person ; foaf:name "Ann" ; premis:note "clerk" .
     <agent/local/a2> a premis:HardwareAgent ; rdfs:label "Scanner" ; premis:version "5" .`,
  ],
  'rights basis: copyright, and rights status': [
    [
      file('f1', linkTo('RightsStatement', 'r1')),
      statement(
        'copyright',
        units({
          copyrightInformation: {
            copyrightStatus: 'public domain',
            copyrightJurisdiction: 'us',
            copyrightStatusDeterminationDate: '2019-01-02',
            copyrightNote: 'expired',
            copyrightApplicableDates: { startDate: '1999', endDate: 'OPEN' },
          },
        }),
      ),
    ],
    `${R1} a premis:Copyright ; premis:jurisdiction [ rdfs:label "us" ] ; premis:note "expired" .
     ${F1} premis:rightsStatus [ a copStatus:pub ; premis:basis ${R1} ; premis:determinationDate "2019-01-02"^^xsd:date ;
       premis:startDate "1999" ; premis:endDate "OPEN" ] .`,
  ],
  'rights basis: licence': [
    [
      statement(
        'license',
        tag(
          'licenseInformation',
          id(
            'licenseDocumentationIdentifier',
            'https://d.example/1',
            'URI',
            tag('licenseDocumentationRole', 'deed'),
          ),
          tag('licenseTerms', 'on site'),
        ),
      ),
    ],
    `${R1} a premis:License ; premis:terms "on site" ; local:documentationRole-deed <https://d.example/1> .
     local:documentationRole-deed rdfs:subPropertyOf premis:documentation .`,
  ],
  'rights basis: statutes': [
    [
      statement(
        'statute',
        units({
          statuteInformation: [
            { statuteJurisdiction: 'de', statuteCitation: '§ 1' },
            { statuteJurisdiction: 'at', statuteCitation: '§ 2' },
          ],
        }),
      ),
    ],
    `${R1} a premis:Statute ; premis:citation "§ 1" ; unit:statuteInformation [ a premis:Statute ; premis:citation "§ 2" ] .`,
  ],
  'rights basis: institutional policy': [
    [statement('institutional policy')],
    `${R1} a premis:InstitutionalPolicy .`,
  ],
  'rights basis: other': [
    [
      statement(
        'other',
        units({ otherRightsInformation: { otherRightsBasis: 'Donor', otherRightsNote: 'by letter' } }),
      ),
    ],
    `${R1} a local:otherRightsBasis-Donor ; premis:note "by letter" . local:otherRightsBasis-Donor rdfs:subClassOf premis:RightsBasis .`,
  ],
  rule: [
    [
      statement(
        'license',
        units({
          rightsGranted: [
            {
              act: 'replication',
              restriction: 'three copies',
              termOfGrant: { startDate: '2001' },
              rightsGrantedNote: 'agreed',
            },
            {
              act: 'dissemination',
              termOfGrant: { startDate: '2050' },
              termOfRestriction: { startDate: '2002', endDate: '2049' },
            },
            { act: 'deletion', restriction: 'Disallow', termOfGrant: { startDate: '2003' } },
          ],
        }),
      ),
    ],
    `${R1} premis:allows [ a premis:Rule ; premis:act evType:rep ; premis:restriction "three copies" ; premis:startDate "2001" ; premis:note "agreed" ],
         [ premis:act evType:dis ; premis:startDate "2050" ] ;
       premis:prohibits [ premis:act evType:dis ; premis:startDate "2002" ; premis:endDate "2049" ], [ premis:act evType:del ] .`,
  ],
};

/** Each entity as nested lists of its names and values, whatever the order of repeats. */
function contentOf(xml: string): string[] {
  const shape = (element): string => {
    const inner = element.children.filter(isElement);
    return `${element.local}(${inner.length > 0 ? inner.map(shape).toSorted().join(' ') : textOf(element)})`;
  };
  const entities: string[] = [];
  eachElement(parseXml(xml).nodes.find(isElement), (element) => {
    if (['object', 'event', 'agent', 'rights'].includes(element.local)) entities.push(shape(element));
  });
  return entities.toSorted();
}

describe.each(Object.entries(SECTIONS))('%s', (_, [entities, expected]) => {
  const xml = premis(...entities);

  test('is written as the guidelines say', async () => {
    const { text, notes } = await written(xml);
    expect(says(text, expected), text.replace(/@prefix.*\n/g, '')).toBe(true);
    expect(notes).toEqual([]);
  });

  test.each(SYNTAXES)('comes back the same from %s', async (syntax) => {
    const { text, notes } = await readBack((await written(xml, syntax)).text);
    expect(contentOf(text)).toEqual(contentOf(xml));
    expect(notes).toEqual([]);
  });
});

test('a pattern that the graph does not say fails', async () => {
  const { text } = await written(premis(file('f1'), file('f2')));
  expect(says(text, `${F1} dct:format _:f . ${F2} dct:format _:f .`)).toBe(false);
});

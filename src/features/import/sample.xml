<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up register to try the editor on. Two values are wrong on purpose. -->
<premis xmlns="http://www.loc.gov/premis/v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0">
  <object xsi:type="file">
    <objectIdentifier>
      <objectIdentifierType>local</objectIdentifierType>
      <objectIdentifierValue>harbour-1887-p1</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm authority="cryptographicHashFunctions" authorityURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions" valueURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/sha256">SHA-256</messageDigestAlgorithm>
        <messageDigest>4a715ec13f624275bd974bbfde37a3da6cf0e49d28ce3615412ad66d2d673846</messageDigest>
      </fixity>
      <size>18915329</size>
      <format>
        <formatDesignation>
          <formatName>image/tiff</formatName>
          <formatVersion>6.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/353</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_1.tif</originalName>
    <relationship>
      <relationshipType authority="relationshipType" authorityURI="http://id.loc.gov/vocabulary/preservation/relationshipType" valueURI="http://id.loc.gov/vocabulary/preservation/relationshipType/str">structural</relationshipType>
      <relationshipSubType authority="relationshipSubType" authorityURI="http://id.loc.gov/vocabulary/preservation/relationshipSubType" valueURI="http://id.loc.gov/vocabulary/preservation/relationshipSubType/isp">is Part Of</relationshipSubType>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887</relatedObjectIdentifierValue>
      </relatedObjectIdentifier>
    </relationship>
  </object>
  <object xsi:type="file">
    <objectIdentifier>
      <objectIdentifierType>local</objectIdentifierType>
      <objectIdentifierValue>harbour-1887-p2</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm authority="cryptographicHashFunctions" authorityURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions" valueURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/sha256">SHA-256</messageDigestAlgorithm>
        <messageDigest>b0565940859f253585274b72cccf2499434b6e19f61edc0e27833dbef772d7ee</messageDigest>
      </fixity>
      <size>18956290</size>
      <format>
        <formatDesignation>
          <formatName>image/tiff</formatName>
          <formatVersion>6.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/353</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_2.tif</originalName>
    <relationship>
      <relationshipType authority="relationshipType" authorityURI="http://id.loc.gov/vocabulary/preservation/relationshipType" valueURI="http://id.loc.gov/vocabulary/preservation/relationshipType/str">structural</relationshipType>
      <relationshipSubType authority="relationshipSubType" authorityURI="http://id.loc.gov/vocabulary/preservation/relationshipSubType" valueURI="http://id.loc.gov/vocabulary/preservation/relationshipSubType/isp">is Part Of</relationshipSubType>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887</relatedObjectIdentifierValue>
      </relatedObjectIdentifier>
    </relationship>
  </object>
  <object xsi:type="file">
    <objectIdentifier>
      <objectIdentifierType>local</objectIdentifierType>
      <objectIdentifierValue>harbour-1887-p3</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm authority="cryptographicHashFunctions" authorityURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions" valueURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/sha256">SHA-256</messageDigestAlgorithm>
        <messageDigest>fa37ec960fd8ca0d87917d4d2aa42d3416be4c06b01e1a85c1ee90ae0c718702</messageDigest>
      </fixity>
      <size>18997251</size>
      <format>
        <formatDesignation>
          <formatName>image/tiff</formatName>
          <formatVersion>6.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/353</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_3.tif</originalName>
    <relationship>
      <relationshipType authority="relationshipType" authorityURI="http://id.loc.gov/vocabulary/preservation/relationshipType" valueURI="http://id.loc.gov/vocabulary/preservation/relationshipType/str">structural</relationshipType>
      <relationshipSubType authority="relationshipSubType" authorityURI="http://id.loc.gov/vocabulary/preservation/relationshipSubType" valueURI="http://id.loc.gov/vocabulary/preservation/relationshipSubType/isp">is Part Of</relationshipSubType>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887</relatedObjectIdentifierValue>
      </relatedObjectIdentifier>
    </relationship>
  </object>
  <object xsi:type="intellectualEntity">
    <objectIdentifier>
      <objectIdentifierType>local</objectIdentifierType>
      <objectIdentifierValue>harbour-1887</objectIdentifierValue>
    </objectIdentifier>
    <originalName>Harbour dues 1887</originalName>
    <relationship>
      <relationshipType authority="relationshipType" authorityURI="http://id.loc.gov/vocabulary/preservation/relationshipType" valueURI="http://id.loc.gov/vocabulary/preservation/relationshipType/str">structural</relationshipType>
      <relationshipSubType authority="relationshipSubType" authorityURI="http://id.loc.gov/vocabulary/preservation/relationshipSubType" valueURI="http://id.loc.gov/vocabulary/preservation/relationshipSubType/hsp">has Part</relationshipSubType>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887-p1</relatedObjectIdentifierValue>
        <relatedObjectSequence>1</relatedObjectSequence>
      </relatedObjectIdentifier>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887-p2</relatedObjectIdentifierValue>
        <relatedObjectSequence>2</relatedObjectSequence>
      </relatedObjectIdentifier>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887-p3</relatedObjectIdentifierValue>
        <relatedObjectSequence>3</relatedObjectSequence>
      </relatedObjectIdentifier>
    </relationship>
  </object>
  <event>
    <eventIdentifier>
      <eventIdentifierType>local</eventIdentifierType>
      <eventIdentifierValue>scan-0412</eventIdentifierValue>
    </eventIdentifier>
    <eventType authority="eventType" authorityURI="http://id.loc.gov/vocabulary/preservation/eventType" valueURI="http://id.loc.gov/vocabulary/preservation/eventType/cap">capture</eventType>
    <eventDateTime>2024-03-11T09:42:00Z</eventDateTime>
    <eventDetailInformation>
      <eventDetail>Scanned at 400 ppi on a book cradle.</eventDetail>
    </eventDetailInformation>
    <eventOutcomeInformation>
      <eventOutcome authority="eventOutcome" authorityURI="http://id.loc.gov/vocabulary/preservation/eventOutcome" valueURI="http://id.loc.gov/vocabulary/preservation/eventOutcome/suc">success</eventOutcome>
    </eventOutcomeInformation>
    <linkingAgentIdentifier>
      <linkingAgentIdentifierType>local</linkingAgentIdentifierType>
      <linkingAgentIdentifierValue>scanning-unit</linkingAgentIdentifierValue>
      <linkingAgentRole authority="eventRelatedAgentRole" authorityURI="http://id.loc.gov/vocabulary/preservation/eventRelatedAgentRole" valueURI="http://id.loc.gov/vocabulary/preservation/eventRelatedAgentRole/imp">implementer</linkingAgentRole>
    </linkingAgentIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p1</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p2</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p3</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
  </event>
  <event>
    <eventIdentifier>
      <eventIdentifierType>local</eventIdentifierType>
      <eventIdentifierValue>digest-0412</eventIdentifierValue>
    </eventIdentifier>
    <eventType authority="eventType" authorityURI="http://id.loc.gov/vocabulary/preservation/eventType" valueURI="http://id.loc.gov/vocabulary/preservation/eventType/mes">message digest calculation</eventType>
    <eventDateTime>2024-03-12 14:05:00</eventDateTime>
    <eventDetailInformation>
      <eventDetail>Checksums made on delivery.</eventDetail>
    </eventDetailInformation>
    <eventOutcomeInformation>
      <eventOutcome authority="eventOutcome" authorityURI="http://id.loc.gov/vocabulary/preservation/eventOutcome" valueURI="http://id.loc.gov/vocabulary/preservation/eventOutcome/suc">success</eventOutcome>
    </eventOutcomeInformation>
    <linkingAgentIdentifier>
      <linkingAgentIdentifierType>local</linkingAgentIdentifierType>
      <linkingAgentIdentifierValue>sha256sum</linkingAgentIdentifierValue>
      <linkingAgentRole authority="eventRelatedAgentRole" authorityURI="http://id.loc.gov/vocabulary/preservation/eventRelatedAgentRole" valueURI="http://id.loc.gov/vocabulary/preservation/eventRelatedAgentRole/exe">executing program</linkingAgentRole>
    </linkingAgentIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p1</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p2</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p3</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
  </event>
  <event>
    <eventIdentifier>
      <eventIdentifierType>local</eventIdentifierType>
      <eventIdentifierValue>check-2025-031</eventIdentifierValue>
    </eventIdentifier>
    <eventType>Fixity_Check</eventType>
    <eventDateTime>2025-03-10</eventDateTime>
    <eventDetailInformation>
      <eventDetail>Yearly check of the copies on tape.</eventDetail>
    </eventDetailInformation>
    <eventOutcomeInformation>
      <eventOutcome authority="eventOutcome" authorityURI="http://id.loc.gov/vocabulary/preservation/eventOutcome" valueURI="http://id.loc.gov/vocabulary/preservation/eventOutcome/suc">success</eventOutcome>
    </eventOutcomeInformation>
    <linkingAgentIdentifier>
      <linkingAgentIdentifierType>local</linkingAgentIdentifierType>
      <linkingAgentIdentifierValue>sha256sum</linkingAgentIdentifierValue>
      <linkingAgentRole authority="eventRelatedAgentRole" authorityURI="http://id.loc.gov/vocabulary/preservation/eventRelatedAgentRole" valueURI="http://id.loc.gov/vocabulary/preservation/eventRelatedAgentRole/exe">executing program</linkingAgentRole>
    </linkingAgentIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p1</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p2</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p3</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
  </event>
  <agent>
    <agentIdentifier>
      <agentIdentifierType>local</agentIdentifierType>
      <agentIdentifierValue>scanning-unit</agentIdentifierValue>
    </agentIdentifier>
    <agentName>Scanning unit</agentName>
    <agentType authority="agentType" authorityURI="http://id.loc.gov/vocabulary/preservation/agentType" valueURI="http://id.loc.gov/vocabulary/preservation/agentType/org">organization</agentType>
  </agent>
  <agent>
    <agentIdentifier>
      <agentIdentifierType>local</agentIdentifierType>
      <agentIdentifierValue>sha256sum</agentIdentifierValue>
    </agentIdentifier>
    <agentName>sha256sum</agentName>
    <agentType authority="agentType" authorityURI="http://id.loc.gov/vocabulary/preservation/agentType" valueURI="http://id.loc.gov/vocabulary/preservation/agentType/sof">software</agentType>
    <agentVersion>9.1</agentVersion>
  </agent>
  <rights>
    <rightsStatement>
      <rightsStatementIdentifier>
        <rightsStatementIdentifierType>local</rightsStatementIdentifierType>
        <rightsStatementIdentifierValue>harbour-1887-copyright</rightsStatementIdentifierValue>
      </rightsStatementIdentifier>
      <rightsBasis authority="rightsBasis" authorityURI="http://id.loc.gov/vocabulary/preservation/rightsBasis" valueURI="http://id.loc.gov/vocabulary/preservation/rightsBasis/cop">copyright</rightsBasis>
      <copyrightInformation>
        <copyrightStatus authority="copyrightStatus" authorityURI="http://id.loc.gov/vocabulary/preservation/copyrightStatus" valueURI="http://id.loc.gov/vocabulary/preservation/copyrightStatus/pub">public domain</copyrightStatus>
        <copyrightJurisdiction>gb</copyrightJurisdiction>
      </copyrightInformation>
      <rightsGranted>
        <act authority="eventType" authorityURI="http://id.loc.gov/vocabulary/preservation/eventType" valueURI="http://id.loc.gov/vocabulary/preservation/eventType/dis">dissemination</act>
      </rightsGranted>
      <linkingObjectIdentifier>
        <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
        <linkingObjectIdentifierValue>harbour-1887</linkingObjectIdentifierValue>
      </linkingObjectIdentifier>
    </rightsStatement>
  </rights>
</premis>

<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up register to try the editor on. Two values are wrong, one page is blank and one is missing, on purpose. -->
<premis xmlns="http://www.loc.gov/premis/v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0">
  <object xsi:type="file">
    <objectIdentifier>
      <objectIdentifierType>local</objectIdentifierType>
      <objectIdentifierValue>harbour-1887-p1</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm authority="cryptographicHashFunctions" authorityURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions" valueURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/sha256">SHA-256</messageDigestAlgorithm>
        <messageDigest>00df1fe67a2d5436bd8610b7a571d7f5cc42faaf0ba426ae7aba6dc1992c8426</messageDigest>
      </fixity>
      <size>31873</size>
      <format>
        <formatDesignation>
          <formatName>image/png</formatName>
          <formatVersion>1.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/11</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_1.png</originalName>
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
        <messageDigest>9f56462bf76a13b20b6566a16ff945ab4205905857841611581a11342c326e79</messageDigest>
      </fixity>
      <size>32288</size>
      <format>
        <formatDesignation>
          <formatName>image/png</formatName>
          <formatVersion>1.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/11</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_2.png</originalName>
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
        <messageDigest>0e5096a99da2107f6dad43558cf0b6e2ca4fa9ef68b80a473ae4a90bac74e587</messageDigest>
      </fixity>
      <size>32100</size>
      <format>
        <formatDesignation>
          <formatName>image/png</formatName>
          <formatVersion>1.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/11</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_3.png</originalName>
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
      <objectIdentifierValue>harbour-1887-p4</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm authority="cryptographicHashFunctions" authorityURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions" valueURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/sha256">SHA-256</messageDigestAlgorithm>
        <messageDigest>cc6b8ac9826cba80f65032c9c68d24269027f1d58de32b5b109ceff4daa3f2df</messageDigest>
      </fixity>
      <size>1195</size>
      <format>
        <formatDesignation>
          <formatName>image/png</formatName>
          <formatVersion>1.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/11</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_4.png</originalName>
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
      <objectIdentifierValue>harbour-1887-p5</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm authority="cryptographicHashFunctions" authorityURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions" valueURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/sha256">SHA-256</messageDigestAlgorithm>
        <messageDigest>017b29b2b1367345371c9cd06269428bd6a2ada0fbe529fc12a5c00a79e1d331</messageDigest>
      </fixity>
      <size>31842</size>
      <format>
        <formatDesignation>
          <formatName>image/png</formatName>
          <formatVersion>1.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/11</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_5.png</originalName>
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
      <objectIdentifierValue>harbour-1887-p7</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm authority="cryptographicHashFunctions" authorityURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions" valueURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/sha256">SHA-256</messageDigestAlgorithm>
        <messageDigest>cdefacc0536b874a387805fd41201ef646b2afd160afa0a25c1bfd70f614930c</messageDigest>
      </fixity>
      <size>30272</size>
      <format>
        <formatDesignation>
          <formatName>image/png</formatName>
          <formatVersion>1.0</formatVersion>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>fmt/11</formatRegistryKey>
        </formatRegistry>
      </format>
    </objectCharacteristics>
    <originalName>Drive 3/Harbour dues 1887/page_7.png</originalName>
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
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887-p4</relatedObjectIdentifierValue>
        <relatedObjectSequence>4</relatedObjectSequence>
      </relatedObjectIdentifier>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887-p5</relatedObjectIdentifierValue>
        <relatedObjectSequence>5</relatedObjectSequence>
      </relatedObjectIdentifier>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>local</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>harbour-1887-p7</relatedObjectIdentifierValue>
        <relatedObjectSequence>6</relatedObjectSequence>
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
      <eventDetail>Scanned at 150 ppi on a book cradle.</eventDetail>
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
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p4</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p5</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p7</linkingObjectIdentifierValue>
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
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p4</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p5</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p7</linkingObjectIdentifierValue>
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
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p4</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p5</linkingObjectIdentifierValue>
    </linkingObjectIdentifier>
    <linkingObjectIdentifier>
      <linkingObjectIdentifierType>local</linkingObjectIdentifierType>
      <linkingObjectIdentifierValue>harbour-1887-p7</linkingObjectIdentifierValue>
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

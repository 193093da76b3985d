const COMMON = { group: 'Spreadsheets', asStored: true, packing: 'joined' } as const;

const SETTINGS = [
  {
    name: 'entities',
    label: 'Rows for',
    default: 'all',
    choices: [
      { value: 'all', label: 'Everything' },
      { value: 'object', label: 'Objects' },
      { value: 'event', label: 'Events' },
      { value: 'agent', label: 'Agents' },
      { value: 'rights', label: 'Rights statements' },
    ],
  },
  {
    name: 'columns',
    label: 'Columns',
    help: 'Names of units, with commas between them. Left blank, every unit that has a value.',
    default: '',
  },
];

const SEPARATOR = {
  name: 'separator',
  label: 'Separator',
  default: 'comma',
  choices: [
    { value: 'comma', label: 'Comma' },
    { value: 'semicolon', label: 'Semicolon' },
    { value: 'tab', label: 'Tab' },
  ],
};

export const SHEET_FORMATS = [
  {
    ...COMMON,
    name: 'xlsx',
    label: 'Excel workbook',
    help: 'A sheet for each kind of entity, to edit and import again. Its cells are text, so nothing is converted.',
    extension: 'xlsx',
    mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    settings: SETTINGS,
    load: async () => (await import('#formats/sheets/write/exporters.ts')).xlsxExporter,
  },
  {
    ...COMMON,
    name: 'csv',
    label: 'CSV',
    help: 'One table, to edit and import again. An apostrophe guards values that a spreadsheet would convert.',
    extension: 'csv',
    mediaType: 'text/csv',
    settings: [...SETTINGS, SEPARATOR],
    load: async () => (await import('#formats/sheets/write/exporters.ts')).csvExporter,
  },
];

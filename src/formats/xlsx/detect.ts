/** Where a zip file has the name of its first entry. */
const FIRST_NAME = 30;
const OFFICE_PART = /^\/?(?:\[Content_Types\]|\[trash\]|(?:_rels|docProps|docMetadata|customXml|xl)[/\\])/i;

/** `head` is the first bytes, one character each. The first entry decides, so that no other zip file is read whole. */
export const isWorkbook = (head: string, isExpected: boolean): boolean =>
  head.startsWith('PK\x03\x04') && (isExpected || OFFICE_PART.test(head.slice(FIRST_NAME)));

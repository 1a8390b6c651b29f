import { digestOf } from './digest.ts';

/** What an address gave. */
export type Fact =
  | { readonly kind: 'absent' }
  | { readonly kind: 'file'; readonly sha256: string; readonly name: string }
  | DocumentFact;

export interface DocumentFact {
  readonly kind: 'document';
  readonly sha256: string;
  readonly size: number;
  /** What the parser `by` made of the bytes. */
  readonly parsed?: { readonly by: string; readonly value: unknown };
}

export interface StoreRecord {
  readonly address: string;
  readonly fact: Fact;
  /** A document's bytes, not yet checked against its hash: a warm run has no use for them. */
  readonly body: Uint8Array;
}

const HASH_LENGTH = 64;
const NEWLINE = 0x0a;

/** One line, which is a hash, a space and the JSON that it is the hash of; then a document's bytes. */
export function encodeRecord({ address, fact, body }: StoreRecord): Uint8Array {
  const json = JSON.stringify({ address, ...fact });
  return Buffer.concat([Buffer.from(`${digestOf(json)} ${json}\n`), body]);
}

/** Undefined for a damaged record. */
export function decodeRecord(bytes: Buffer): StoreRecord | undefined {
  const end = bytes.indexOf(NEWLINE);
  if (end < HASH_LENGTH) return undefined;
  const json = bytes.subarray(HASH_LENGTH + 1, end);
  if (`${digestOf(json)} ` !== bytes.toString('latin1', 0, HASH_LENGTH + 1)) return undefined;
  const fact: Fact & { address: string } = JSON.parse(json.toString());
  const body = bytes.subarray(end + 1);
  return body.length === (fact.kind === 'document' ? fact.size : 0) ? { address: fact.address, fact, body } : undefined;
}

/** A document's bytes, if they are whole. */
export const verifiedBody = (record: StoreRecord | undefined): Uint8Array | undefined =>
  record?.fact.kind === 'document' && digestOf(record.body) === record.fact.sha256 ? record.body : undefined;

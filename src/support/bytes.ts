/** A Go string value: one JavaScript character, from 0 to 255, for each byte. */
export type ByteString = string;

export function encodeUtf8(text: string): ByteString {
  return Buffer.from(text, "utf8").toString("latin1");
}

export function decodeUtf8(bytes: ByteString): string {
  return Buffer.from(bytes, "latin1").toString("utf8");
}

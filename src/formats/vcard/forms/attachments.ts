import { decodedSize, imageTypeOf, looksLikeCertificate, normalizeBase64, photoOf } from "../binary.ts";
import type { Field } from "../card-reader.ts";
import { MAX_PHOTO_BYTES } from "../limits.ts";
import { unfold } from "../unfold.ts";
import { KEPT } from "../warnings.ts";
import type { Form } from "./form.ts";

export const DATA_URI = /^data\\?:([^,]{0,200}?)\\?;base64\\?,/i;
export const LINK = /^[a-z][a-z0-9+.-]{0,20}\\?:/i;
const CERTIFICATE_KIND = /x\.?509|pkix-cert/;
/** Base64 adds a third, and no folding adds half as much again. */
const MAX_ENCODED_PHOTO_BYTES = 2 * MAX_PHOTO_BYTES;
const PHOTO_TOO_LARGE = `The photo is larger than ${MAX_PHOTO_BYTES / 2 ** 20} MiB, so it was left out.`;

const decoder = new TextDecoder();

/** The data of a field, in base64, or undefined after a warning. */
function readData(field: Field, warn: (message: string) => void): { base64: string; mediaType: string } | undefined {
  const value = decoder.decode(unfold(field, false)).trim();
  const [prefix = "", mediaType = ""] = DATA_URI.exec(value) ?? [];
  const base64 = normalizeBase64(value.slice(prefix.length));
  if (base64) return { base64, mediaType };
  if (!prefix && LINK.test(value)) warn(`It is a link. Links are never fetched, ${KEPT}`);
  else if (value) warn(`Its data is not valid base64, ${KEPT}`);
  return undefined;
}

export const photo: Form = {
  read(card, field): void {
    const warn = (message: string): void => card.warn(field, message);
    const tooLong = field.end - field.start > MAX_ENCODED_PHOTO_BYTES;
    const base64 = tooLong ? undefined : readData(field, warn)?.base64;
    if (tooLong || decodedSize(base64 ?? "") > MAX_PHOTO_BYTES) {
      card.warn(field, PHOTO_TOO_LARGE, "left-out");
      field.isLeftOut = true;
    } else if (base64 && card.photo) card.noRoom(field);
    else if (base64) {
      card.photo = photoOf(base64);
      if (card.photo) card.claim(field, "photo");
      else warn(`The photo is not a JPEG, PNG, GIF or BMP image, ${KEPT}`);
    }
  },
  write(card, { type }): void {
    const base64 = normalizeBase64(card.photo?.PidTagAttachDataBinary ?? "");
    const image = base64 && imageTypeOf(base64);
    if (image) card.addLine(`${type};ENCODING=b;TYPE=${image.name}`, base64);
  },
};

export const key: Form = {
  read(card, field): void {
    const data = readData(field, (message) => card.warn(field, message));
    if (!data) return;
    const labelled = CERTIFICATE_KIND.test(`${field.header.kinds} ${data.mediaType}`);
    if (labelled || looksLikeCertificate(data.base64)) {
      card.properties.PidTagUserX509Certificate ??= [];
      card.properties.PidTagUserX509Certificate.push(data.base64);
      card.claim(field, "PidTagUserX509Certificate");
    } else card.warn(field, `It is not an X.509 certificate, ${KEPT}`);
  },
  write(card, { type, to }): void {
    for (const certificate of card.list(to[0])) {
      const base64 = normalizeBase64(certificate);
      if (base64) card.addLine(`${type};ENCODING=b;TYPE=X509`, base64);
    }
  },
};

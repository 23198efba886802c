// Photos, logos, sounds and keys. vCard 3.0 has them in base64 with a TYPE, and 4.0 as data: URIs.

import { type ImageType, imageTypeOf, normalizeBase64 } from "../binary.ts";
import type { Contact } from "../contact.ts";
import { DATA_URI } from "../forms/attachments.ts";
import {
  type Head,
  knownHead,
  type Line,
  parameterOf,
  withKinds,
  withoutKinds,
  withoutParameters,
  withParameter,
} from "../line.ts";

const TYPES = ["PHOTO", "LOGO", "SOUND", "KEY"];
const UNKNOWN = "application/octet-stream";
const MEDIA_TYPES = new Map([
  ...["jpeg", "png", "gif", "bmp", "tiff"].map((kind): [string, string] => [kind, `image/${kind}`]),
  ["jpg", "image/jpeg"],
  ["x509", "application/pkix-cert"],
  ["pgp", "application/pgp-keys"],
  ["basic", "audio/basic"],
  ["wave", "audio/wav"],
]);

interface Data {
  /** Without what says how the data is encoded and of what kind it is. */
  head: Head;
  base64: string;
  mediaType: string;
}

export function bareHead(head: Head): Head {
  const formats = head.kinds.filter((kind) => MEDIA_TYPES.has(kind) || kind.includes("/"));
  return withoutKinds(withoutParameters(head, "ENCODING", "VALUE"), formats);
}

/** Undefined unless the line holds data of its own. */
export function dataOf({ head, value }: Line): Data | undefined {
  if (!TYPES.includes(head.type)) return undefined;
  const [prefix = "", stated = ""] = DATA_URI.exec(value) ?? [];
  const base64 = prefix || parameterOf(head, "ENCODING") ? normalizeBase64(value.slice(prefix.length)) : undefined;
  if (!base64) return undefined;
  const named = [stated, ...head.kinds].map((kind) =>
    /^[\w.+-]+\/[\w.+-]+$/.test(kind) ? kind : MEDIA_TYPES.get(kind),
  );
  const sniffed = head.type === "PHOTO" || head.type === "LOGO" ? imageTypeOf(base64)?.mediaType : undefined;
  return { head: bareHead(head), base64, mediaType: sniffed ?? named.find(Boolean) ?? UNKNOWN };
}

function encodedHead(head: Head, mediaType: string): Head {
  const kind = [...MEDIA_TYPES].find(([, known]) => known === mediaType)?.[0].toUpperCase() ?? mediaType;
  return withKinds(
    withParameter(withoutParameters(head, "VALUE"), "ENCODING", "b"),
    mediaType === UNKNOWN ? [] : [kind],
  );
}

export function asBase64(line: Line): Line {
  const data = DATA_URI.test(line.value) && dataOf(line);
  return data ? { ...line, head: encodedHead(line.head, data.mediaType), value: data.base64 } : line;
}

export function asDataUri(line: Line): Line {
  const data = dataOf(line);
  return data ? { ...line, head: data.head, value: `data:${data.mediaType};base64,${data.base64}` } : line;
}

export function isPhoto({ fills }: Line): boolean {
  return fills[0] === "photo";
}

function imageOf(photo: Contact["photo"]): { base64: string; type: ImageType } | undefined {
  const base64 = normalizeBase64(photo?.PidTagAttachDataBinary ?? "");
  const type = base64 && imageTypeOf(base64);
  return type ? { base64, type } : undefined;
}

/** The photo's line holds its extension, since the data is kept beside the lines. */
export function reconcilePhoto(lines: Line[], photo: Contact["photo"]): Line[] {
  const type = imageOf(photo)?.type;
  const own = lines.find(isPhoto);
  const others = lines.filter((line) => !isPhoto(line) || (line === own && line.value === type?.extension));
  if (!type || own?.value === type.extension) return others;
  const line: Line = { head: knownHead(`PHOTO;ENCODING=b;TYPE=${type.name}`), value: type.extension, fills: ["photo"] };
  const first = lines.findIndex(({ head }) => head.type === "PHOTO");
  return others.toSpliced(first < 0 ? others.length : first, 0, line);
}

export function withPhotoData(lines: Line[], photo: Contact["photo"]): Line[] {
  const image = imageOf(photo);
  if (!image) return lines;
  return lines.map((line) => {
    if (!isPhoto(line)) return line;
    const head = parameterOf(line.head, "ENCODING") ? line.head : encodedHead(line.head, image.type.mediaType);
    return { ...line, head, value: image.base64 };
  });
}

// Cards written here in the manner of each program's export.

import { describe, expect, test } from "vitest";
import { card, imported, named, png, read } from "./support.ts";

/** Android encodes every byte of a part, and breaks lines anywhere between them. */
const encoded = (text) =>
  Array.from(new TextEncoder().encode(text), (byte) => `=${byte.toString(16).toUpperCase().padStart(2, "0")}`)
    .join("")
    .replace(/.{69}/g, "$&=\r\n");
const ENCODED = "CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE";
const email = (slot, address) => ({
  [`PidLidEmail${slot}EmailAddress`]: address,
  [`PidLidEmail${slot}AddressType`]: "SMTP",
});

function readOne(lines, version) {
  const { cards, warnings } = read(card(lines, version));
  const [{ properties, photo }] = cards;
  return { properties, hasPhoto: photo !== null, warned: warnings.map(({ field }) => field) };
}

test("an iPhone's card", () => {
  const lines = [
    "PRODID:-//Apple Inc.//iPhone OS 17.5//EN",
    "N:Moreau;Chloé;;;",
    "FN:Chloé Moreau",
    "ORG:Carrier\\, SA;",
    "item1.EMAIL;type=INTERNET;type=pref:chloe@example.com",
    "item1.X-ABLabel:_$!<Other>!$_",
    "TEL;type=IPHONE;type=CELL;type=VOICE;type=pref:+33 6 39 98 00 01",
    "TEL;type=MAIN:+33 1 99 00 00 02",
    "TEL;type=HOME;type=FAX:+33 1 99 00 00 03",
    "item2.ADR;type=HOME;type=pref:;;4 rue Haute\\nBât. B;Lyon;;69001;France",
    "item2.X-ABADR:fr",
    "item3.URL;type=pref:https\\://example.com/",
    "BDAY;X-APPLE-OMIT-YEAR=1604:1604-05-12",
    `PHOTO;X-ABCROP-RECTANGLE=ABClipRect_1&0&0&640&640&kq3+Zw/Q==;ENCODING=b;TYPE=PNG:${png()}`,
  ];
  expect(readOne(lines, "3.0")).toEqual({
    properties: {
      ...named("Chloé Moreau"),
      ...email(1, "chloe@example.com"),
      PidTagSurname: "Moreau",
      PidTagGivenName: "Chloé",
      PidTagCompanyName: "Carrier, SA",
      PidTagMobileTelephoneNumber: "+33 6 39 98 00 01",
      PidTagPrimaryTelephoneNumber: "+33 6 39 98 00 01",
      PidTagOtherTelephoneNumber: "+33 1 99 00 00 02",
      PidTagHomeFaxNumber: "+33 1 99 00 00 03",
      PidTagHomeAddressStreet: "4 rue Haute\nBât. B",
      PidTagHomeAddressCity: "Lyon",
      PidTagHomeAddressPostalCode: "69001",
      PidTagHomeAddressCountry: "France",
      PidLidPostalAddressId: 1,
      PidTagBusinessHomePage: "https://example.com/",
      PidTagBirthday: "--05-12",
    },
    hasPhoto: true,
    warned: ["X-ABLABEL", "X-ABADR"],
  });
});

test("an Android card, whose encoded semicolons are text in an address and separators in ORG", () => {
  const lines = [
    `N;${ENCODED}:${encoded("Müller")};${encoded("Jörg")};;;`,
    `FN;${ENCODED}:${encoded("Jörg Müller")}`,
    "TEL;CELL;PREF:+49 171 3920001",
    "TEL;X-Boat:+49 171 3920002",
    `EMAIL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,${encoded("Büro")}):jm@example.com`,
    `ADR;HOME;${ENCODED}:;;${encoded("Hauptstraße 1; Hinterhaus")};${encoded("Köln")};;${encoded("50667")};`,
    `ORG;${ENCODED}:${encoded("Müller AG;Netz")}`,
    "X-ANDROID-CUSTOM:vnd.android.cursor.item/nickname;Jo;1;;;;;;;;;;;;;",
    "BDAY:--05-12",
  ];
  expect(readOne(lines, "2.1")).toEqual({
    properties: {
      ...named("Jörg Müller"),
      ...email(1, "jm@example.com"),
      PidTagSurname: "Müller",
      PidTagGivenName: "Jörg",
      PidTagMobileTelephoneNumber: "+49 171 3920001",
      PidTagPrimaryTelephoneNumber: "+49 171 3920001",
      PidTagOtherTelephoneNumber: "+49 171 3920002",
      PidTagHomeAddressStreet: "Hauptstraße 1; Hinterhaus",
      PidTagHomeAddressCity: "Köln",
      PidTagHomeAddressPostalCode: "50667",
      PidTagCompanyName: "Müller AG",
      PidTagNickname: "Jo",
      PidTagDepartmentName: "Netz",
      PidTagBirthday: "--05-12",
    },
    hasPhoto: false,
    warned: ["TEL", "EMAIL"],
  });
});

test("a Google Contacts card, whose address ends in its own label", () => {
  const lines = [
    "FN:Ada Okafor",
    "EMAIL;TYPE=INTERNET;TYPE=WORK:ada@example.com",
    "ADR;TYPE=WORK:;;7 Elm St;Boulder;CO;80301;US;7 Elm St\\nBoulder\\, CO 80301\\nUS",
    "BDAY:--0512",
    'NOTE:Ask for \\"Ada\\"\\: she has the key',
    "PHOTO:https://example.com/contacts/photo",
    "CATEGORIES:myContacts,starred",
  ];
  expect(readOne(lines, "3.0")).toEqual({
    properties: {
      ...named("Ada Okafor"),
      ...email(1, "ada@example.com"),
      PidTagStreetAddress: "7 Elm St",
      PidTagLocality: "Boulder",
      PidTagStateOrProvince: "CO",
      PidTagPostalCode: "80301",
      PidTagCountry: "US",
      PidTagBirthday: "--05-12",
      PidTagBody: 'Ask for "Ada": she has the key',
      PidLidCategories: ["myContacts", "starred"],
    },
    hasPhoto: false,
    warned: ["PHOTO"],
  });
});

test("an Outlook card, whose label repeats the address in another layout", () => {
  const lines = [
    "N;LANGUAGE=de;CHARSET=Windows-1252;ENCODING=QUOTED-PRINTABLE:K=F6nig;Eva",
    "TEL;WORK;VOICE:+49 30 23125001",
    "X-MS-TEL;VOICE;ASSISTANT:+49 30 23125002",
    "ADR;WORK;PREF;ENCODING=QUOTED-PRINTABLE:;;Ring 1=0D=0A=",
    "Haus 2;Berlin;;10115;Deutschland",
    "LABEL;WORK;PREF;ENCODING=QUOTED-PRINTABLE:Ring 1=0D=0A=",
    "Haus 2=0D=0A=",
    "10115  Berlin",
    "X-MS-OL-DEFAULT-POSTAL-ADDRESS:2",
    "NOTE;ENCODING=QUOTED-PRINTABLE:Key in C:\\new=0D=0A=",
    "",
    "REV:20240506T070809Z",
  ];
  expect(readOne(lines, "2.1")).toEqual({
    properties: {
      ...named("Eva König"),
      PidTagSurname: "König",
      PidTagGivenName: "Eva",
      PidTagBusinessTelephoneNumber: "+49 30 23125001",
      PidTagAssistantTelephoneNumber: "+49 30 23125002",
      PidTagStreetAddress: "Ring 1\nHaus 2",
      PidTagLocality: "Berlin",
      PidTagPostalCode: "10115",
      PidTagCountry: "Deutschland",
      PidLidPostalAddressId: 2,
      PidTagBody: "Key in C:\\new\n",
      PidTagLastModificationTime: "2024-05-06T07:08:09Z",
    },
    hasPhoto: false,
    warned: ["X-MS-OL-DEFAULT-POSTAL-ADDRESS"],
  });
});

test("a Thunderbird card", () => {
  const lines = [
    "FN:Bram Silva",
    "EMAIL;PREF=1:bram@example.com",
    "TEL;TYPE=work;VALUE=TEXT:+1 202 555 0101",
    "URL;TYPE=home;VALUE=URL:https://example.com/bram",
    "ANNIVERSARY;VALUE=DATE:20010630",
    "BDAY;VALUE=DATE:1975",
    "IMPP:xmpp:bram@example.com",
    "X-CUSTOM1;VALUE=TEXT:Rack 4",
    `PHOTO;VALUE=URL:data:image/png;base64\\,${png()}`,
  ];
  expect(readOne(lines, "4.0")).toEqual({
    properties: {
      ...named("Bram Silva"),
      ...email(1, "bram@example.com"),
      PidTagBusinessTelephoneNumber: "+1 202 555 0101",
      PidTagPersonalHomePage: "https://example.com/bram",
      PidTagWeddingAnniversary: "2001-06-30",
    },
    hasPhoto: true,
    warned: ["BDAY", "IMPP", "X-CUSTOM1"],
  });
});

describe("what vCard 4.0 keeps in parameters", () => {
  test.each([
    ['ADR;LABEL="7 Elm St^nBoulder":;;;;;;', "Labels"],
    ['ADR;LABEL="Gate 3, 7 Elm St":;;7 Elm St;;;;', "Labels"],
    ['ADR;GEO="geo:40,-105":;;7 Elm St;;;;', "GEO"],
    ["ADR;TZ=America/Denver:;;7 Elm St;;;;", "TZ"],
    ['N;SORT-AS="Berg,Jan":van den Berg;Jan;;;', "SORT-AS"],
  ])("%s is reported", (line, word) => {
    expect(imported([line], "4.0").warnings).toMatchObject([{ line: 4, message: expect.stringContaining(word) }]);
  });

  test("a label that only repeats its address is no loss", () => {
    expect(imported(['ADR;LABEL="Ring 1\\nKöln^n50667":;;Ring 1;Köln;;50667;'], "4.0").warnings).toEqual([]);
  });
});

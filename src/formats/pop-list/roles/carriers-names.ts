import { readBoolean } from "../values/plain-values.ts";
import { readAction } from "../words/actions.ts";
import type { ColumnField } from "./column-field.ts";

/** More names of columns, best first: the trade's, and then those of other languages. A comma parts them. */
export const CARRIERS_NAMES: Partial<Record<ColumnField, string>> = {
  country: `Country/Territory, Nation, Ctry, Cntry, ISO country, ISO country code, Country ISO, Country ISO code, ISO 3166,
    ISO 3166-1, ISO 3166 code, ISO numeric, ISO number, ISO 3166 numeric, ISO 3166-1 numeric, ISO2, ISO3, Alpha-2, Alpha-3,
    Country calling code, Country dial code, Country dialing code, Country dialling code, Country prefix, International code,
    Intl code, CC, País, Paese, Nazione, Staat, Ländercode, Landesvorwahl, Ländervorwahl, Indicatif pays, Code pays,
    Código de país, Landcode, Kraj, Země, Ország, Maa, Ülke, Страна, 国, 国名, 国家, 國家, 국가`,
  region: `St/Prov, St/Pr, State/Prov, Prov/State, Province/State, Prov, State code, State name, State abbr, State/Territory,
    State/County, Province/Region, Territory, Prefecture, Canton, Kanton, Département, Provincia, Regione, Região, UF,
    Provincie, Regio, Län, Fylke, Województwo, Регион, Область, 都道府県, 省, 省份`,
  name: `Access point, Access point name, Site name, Location name, POP location, POP city, City/Town, Town/City,
    City/Location, Town name, Locality, Municipality, Suburb, Rate Center, Rate Centre, Rate center name, Rate ctr, RC name,
    Service area, Calling area, Metro area, Market, City served, Coverage area, Exchange name, Wire center, Standort, Ortsnetz, Ortsname, Einwahlknoten, Localité, Commune, Nom,
    Ciudad, Localidad, Población, Nombre, Città, Località, Comune, Cidade, Localidade, Município, Nome, Plaats, Stad, Naam,
    Miasto, Miejscowość, Město, Város, Kaupunki, Şehir, Город, 都市, 都市名, 城市, 도시`,
  areaCode: `NPA code, Area code/NPA, Area cd, Area number, Tel area code, Phone area code, AC, STD, NDC, Local code, Area prefix, City prefix, Trunk code, Ortsvorwahl,
    Ortsnetzkennzahl, ONKZ, Indicatif régional, Indicatif de zone, Código de área, Lada, DDD, Netnummer, Kengetal,
    Riktnummer, Suuntanumero, Kierunkowy, Numer kierunkowy, Předvolba, Körzetszám, Alan kodu, Код города, 市外局番, 区号, 區號, 지역번호`,
  accessNumber: `Access numbers, Dial-up access number, Dial-in access number, Local access number, Dial access number,
    Dial-up phone number, Dial-in phone number, Dial number, Number to dial, POP number, POP phone, POP phone number,
    Access phone, Access tel, Local phone, Local phone number, Analog number, Analogue number, Data number, Primary number,
    Primary phone, Phone 1, Phone numbers, Tel number, Ph number, Full number, National number, International number,
    Subscriber number, Pilot number, Lead number, Hunt number, E.164, E.164 number, DID, DID number, DDI, DNIS, TN,
    NPA-NXX-XXXX, NPA-NXX-Line, NXX-XXXX, NXX-Line, Dial-in, Dial-up, Dial access, Dial string, Access line, Ph,
    Telefonnummer, Zugangsnummer, Einwahlrufnummer, Einwahl, Nummer, Numéro d'accès,
    Numéro de téléphone, Numéro d'appel, N° d'accès, N° de téléphone, Número de acceso, Número de teléfono, Teléfono,
    Numero di accesso, Numero di telefono, Número de acesso, Número de telefone, Telefone, Inbelnummer, Toegangsnummer,
    Telefoonnummer, Telefoon, Numer dostępowy, Numer telefonu, Numer, Telefonní číslo, Číslo, Telefonszám, Puhelinnumero,
    Telefon numarası, Номер доступа, Номер телефона, Телефон, Номер, 電話番号, アクセス番号, 电话号码, 接入号码, 電話號碼, 전화번호`,
  minSpeed: `Speed minimum, Lowest speed, Speed from, Min rate, Min baud rate, Baud min, Min kbps, Min. Geschwindigkeit,
    Geschwindigkeit min, Vitesse min, Débit min, Velocidad mínima, Velocità minima, Velocidade mínima`,
  maxSpeed: `Speed maximum, Top speed, Highest speed, Speed to, Modem speed, Connection speed, Connect speed, Access speed,
    Line speed, Max rate, Max baud rate, Baud max, Max kbps, Baud rate, Bit rate, Data rate, Speeds, Kbps, Bps,
    Max. Geschwindigkeit, Geschwindigkeit max, Geschwindigkeit, Vitesse max, Vitesse, Débit max, Débit, Velocidad máxima,
    Velocidad, Velocità massima, Velocità, Velocidade máxima, Velocidade, Snelheid, Hastighet, Prędkość, Скорость, 速度`,
  modem: "Analog modem, Analogue modem, PSTN, POTS, Analogique, Analógico, Analoog",
  isdn: "ISDN 64K, ISDN 128K, ISDN BRI, RNIS, Numéris, RDSI, RDIS",
  surcharge: "Surcharged, Surcharge applies, Extra charge, Zuschlag, Aufpreis, Surtaxe, Recargo",
  inService: `Service status, POP status, Number status, Live, Available, Operational, Aktiv, In Betrieb, Statut, Actif,
    En service, Activo, Attivo, Ativo, Situação, Actief, Статус`,
  validFrom: `Effective date, Effective from, Effective, Effective on, Date effective, Eff date, With effect from, Change date, Available from, Activation date, Live date, Launch date, In service date,
    Gültig ab, Wirksam ab, Date d'effet, Valide du, Date de début, Válido desde`,
  validUntil: `Expiry date, Expiration date, Expiry, Available until, Disconnect date, Retirement date, Decommission date, Cease date, Closing date, Last day,
    Gültig bis, Valide jusqu'au, Date de fin, Válido hasta`,
  exchange: "NXX, NPA-NXX, NXX code, CO code, Exchange code, Central office code",
  accessType: `Access type, Connection type, Line type, Service type, Type, Technology, Protocol, Protocols, Modem type,
    Analog/ISDN, Analogue/ISDN, Modem/ISDN, ISDN/Analog, ISDN/Analogue, Access method, Technik,    Connection, Typ, Zugangsart, Anschlussart, Type d'accès, Tipo, Tipo de acceso, Soort, Тип`,
  modemStandard: "V.90, V.92, V.90/V.92, V.34, V.34+, V.32bis, V.32, K56flex, X2, 56K",
  action: `Change type, Type of change, Action type, Action code, Add/Delete, Add/Remove, Add/Drop, Änderungsart`,
  stamp: "Exported from",
};

/** The last four digits of a North American number. They are read only beside an exchange. */
export const LINE_NAMES = [
  "Line",
  "Line number",
  "XXXX",
  "Station",
  "Station number",
  "Suffix",
  "Last 4",
  "Subscriber",
];

const CODES = "Code, Dial code, Dialing code, Dialling code, Phone code, Prefix, Indicatif, Prefijo, Prefisso";

const ACTION_NAMES =
  "Action, Change, Changes, Operation, Op, Transaction, Update, Event, Aktion, Änderung, Modification, Opération, Acción, Actie";

/** A letter or two may be a carrier's code for one. */
const mayBeAction = (value: string): boolean => readAction(value) !== undefined || /^\p{L}{1,2}$/u.test(value);

/** Two letters may be a state: NE, SI. */
const isStatus = (value: string): boolean => value.length > 2 && typeof readBoolean(value) === "boolean";

/** Names with several meanings, and the values that show which one applies. */
export const AMBIGUOUS_NAMES: { names: string; values: { test(value: string): boolean }; field: ColumnField }[] = [
  { names: CODES, values: /^(?:\+ ?|00)[1-9]\d{0,2}$/, field: "country" },
  { names: CODES, values: /^\(?0[1-9]\d{0,4}\)?$/, field: "areaCode" },
  { names: "Exchange, Exch, Prefix", values: /^[2-9]\d\d$/, field: "exchange" },
  { names: "Estado, Stato, État", values: { test: isStatus }, field: "inService" },
  { names: ACTION_NAMES, values: { test: mayBeAction }, field: "action" },
  { names: "Estado", values: /^\D+$/, field: "region" },
];

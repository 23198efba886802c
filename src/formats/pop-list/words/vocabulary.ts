// What carriers' words say about a line, in the languages that their lists come in. Every pattern is for `plainWords`.

import { readDate } from "../values/read-date.ts";
import { plainWords } from "./plain-words.ts";

/** From a list that commas part. Each entry is a pattern for whole words. */
function anyOf(list: string, flags = ""): RegExp {
  return new RegExp(`(?<![a-z])(?:${list.split(/,\s+/).join("|")})(?![a-z])`, flags);
}

const DEAD =
  anyOf(`disconnect\\w*, disco, discontinu\\w*, decommission\\w*, decom, de-?activat\\w*, inactive, ceas(?:e|e[ds]|ing), withdraw\\w*,
  retir(?:e[ds]?|ing|ement), terminated, cancell?ed, clos(?:ed|es|ing|ures?), shut(?:s|ting)?[ -]?down, (?:switched|turned|taken) (?:off|down|out),
  out of (?:service|order|use), oos, no longer, dead, defunct, obsolete, deprecated, remov(?:ed|als?), delet(?:ed|ions?), dropped, suspended,
  off-?line, unavailable, disabled, expired, end of life, eol, phas(?:ed|ing) out, superseded, ported (?:out|away), reassigned, faulty, broken,
  no answer, (?:is|are|currently|line|temporarily) down, outage, gone, sunset, off the air, ^(?:del|delete|remove|drop|terminate)\\W*$,
  stopped (?:answering|working|taking), pulled, unplugged, dismantled, abandoned, given up, rings out, take (?:\\w+ ){1,2}(?:out|off), (?:do not|don't|never|stop|must not|should not) (?:be )?(?:us(?:e|ed|ing)|dial\\w*|publish\\w*|list\\w*),
  not (?:in (?:service|use|operation)|working|active|live|available|operational|open|connected|answering), (?:doesn't|does not) (?:work|answer),
  (?:will|to) be (?:removed|dropped|replaced), replaced by, moved to, abgeschaltet, abschaltung\\w*, stillgelegt, eingestellt, gekundigt, gesperrt, inaktiv,
  deaktiviert, entfall\\w*, gestort, ausser betrieb, nicht (?:mehr|in betrieb|verwenden|benutzen|nutzen|erreichbar|aktiv), wegfall, geloscht, hors service, fermee?s?,
  fermeture, supprimee?s?, suppression, resiliee?s?, desactiv\\w*, inacti(?:fs?|v[oa]s?), arretee?s?, ne (?:plus|pas) utiliser, n'(?:est|existe) plus, ne (?:repond|fonctionne) plus,
  fuera de servicio, de baja, cerrad[oa]s?, no usar, dismess[oi], disattiv\\w*, fuori servizio, desativad[oa]s?, vervallen, opgeheven, buiten (?:gebruik|dienst),
  nieczynn\\w*, wy[lł]aczon\\w*, wycofan\\w*, zrusen\\w*, mimo provoz, nedlag[dt], stangd, avvecklad, lukket, suljettu, отключ, закрыт, не работает, 廃止, 停止, 停用`);

const NOT_OPEN =
  anyOf(`not yet, coming soon, planned(?! (?:maintenance|upgrade|work)), pending, proposed, upcoming, under construction, in (?:test|testing|trial),
  (?:opens?|opening|go(?:es|ing)? live|launch(?:es|ing)?|available|starts?|live) (?:on|in|from|q[1-4]|next|early|late|soon)(?: \\w+){0,3} 20(?:2[7-9]|[3-9]\\d), future,
  geplant, in (?:planung|vorbereitung), noch nicht, demnachst, a venir, prevue?s?, bientot, prochainement, proximamente`);

const NOT_FOR_CALLERS =
  anyOf(`(?:staff|employees?|internal(?: use)?|engineers?|test(?:ing)?|lab|voice|fax) only, not for (?:customers?|public\\w*|resale|subscribers?|modems?|dial\\w*|data),
  test (?:line|number|pop), staffed, receptionist, voice (?:line|number), answered by (?:a )?(?:person|human|staff), nur (?:intern|fur mitarbeiter), usage interne`);

/** Where those words are about a call, an office or the list itself. */
const NOT_OF_A_LINE = anyOf(
  `(?:not|never)(?: been| be| being)? (?:disconnected|closed|closing|removed|discontinued|withdrawn|retired|ceased), nothing (?:\\w+ ){0,3}(?:removed|closed|disconnected|withdrawn),
  no (?:numbers? (?:\\w+ ){0,2})?(?:closures?|deletions|removals|disconnections|removed|withdrawn|disconnected), (?:idle|inactivity|sessions?|time-?outs?|calls?|users?|connections?)[^.;]{0,40} (?:disconnect\\w*|dropped|terminated),
  moved to (?:a |the |our )?(?:new|larger|bigger) (?:building|rack|room|premises|equipment|hardware|data ?cent\\w+),
  (?:surcharge|limit|restriction|cap|x2|k56flex|support|equipment|hardware|router|card)s? (?:was |were |ha(?:s|ve) been )?(?:removed|dropped|retired|discontinued|disabled|withdrawn),
  (?:disconnect\\w*|dropped) (?:after|when idle|if idle), (?:offices?|desk|support|helpline|library|shop)[^.;]{0,30} closed, closed (?:on )?(?:\\w+days?|weekends?|public|bank|christmas),
  (?:\\w+ )?(?:numbers|lines|pops) (?:have been|are|were) (?:removed from|not (?:listed|shown|included)|omitted|left out), no longer (?:busy|congested|surcharged|charged), (?:disable[ds]?|cancel\\w*) call waiting, call waiting[^.;]{0,20} disabled, future (?:reference|updates?)`,
  "g",
);

const DIGITAL = anyOf(
  `isdn\\d*, digital\\w*, rnis, numeris, rdsi, [bp]ri, terminal adapt[eo]rs?, v\\.? ?1[12]0, x\\.75`,
);
const ANALOGUE = anyOf(`modems?, analog\\w*, analoog, pstn, pots, rtc, v\\.? ?(?:9[02]|3[24]), 56 ?k\\w*`);
const NO_MODEMS = anyOf(
  `(?:no|not for|keine?|pas de|sans) (?:analog\\w*|modems?), (?:modems?|analog\\w*)(?: \\w+){0,2} (?:(?:will|do|can|are|is) ?(?:not|n't)|won't|cannot|nicht)`,
);
const ONLY_DIGITAL = anyOf(
  `(?:isdn\\d*|digital\\w*|rnis|numeris|rdsi)(?:[ -]\\w+){0,2}[ -](?:only|uniquement|seulement|required), (?:only|nur|ausschliesslich|uniquement|solo|alleen|requires?)(?: \\w+){0,2} (?:isdn|digital\\w*|rnis|numeris|rdsi)`,
);
const ALSO = anyOf(
  `also, too, as well, both, and, or, no, not, without, supports?\\w*, available, capable, added, planned, auch, und, ohne, keine?, aussi, et, sans`,
);

const CHARGED =
  anyOf(`surcharg\\w*, premium(?:[ -]rated?)?, (?:extra|additional|higher) (?:\\w+ )?(?:charges?|costs?|fees?|rates?), (?:charged?|costs?|billed) extra, chargeable,
  (?:charged|billed) (?:at|per|by), fee applies, metered, per[ -](?:minute|min|hour|hr), (?:\\d\\w?|cents?|pence) an? (?:minute|hour), \\d ?(?:[a-z]{1,5}|\\W)? ?/ ?(?:minute|min|hour|hr|h|std), zuschlag\\w*, aufpreis\\w*, aufschlag, kostenpflichtig\\w*,
  gebuhrenpflichtig\\w*, (?:pro|je|par|la|por) minut[eo], surtax\\w*, payants?, recargo, a pagamento, toeslag`);
const FREE = anyOf(
  `(?:no|without|free of|not|never|non|un|ohne|keine?|sans|sin)[ -]?(?:longer |any |a )?(?:extra |additional )?(?:per[ -](?:minute|hour) )?(?:surcharg\\w*|charge\\w*|costs?|fees?|premium|metered|zuschlag|aufpreis|surtax\\w*|recargo),
  (?:charged|billed) (?:at|by|as) (?:\\w+ ){0,2}(?:local|standard|normal|usual|geographic|national|phone|telephone|provider|operator), surcharge[ -]free, zuschlag\\w*frei, 0[.,]0+\\D{0,12}(?:minute|min|hour|hr)`,
  "g",
);

const SUPPORT =
  anyOf(`(?:tele)?fax\\w*, facsimile, telecopie\\w*, support, help\\w*, hotline, service[ -]?desk, (?:customer|client|tech\\w*) (?:services?|care), contacts?, sales, billing, accounts,
  enquir\\w*, inquir\\w*, questions?, queries, problems?, noc, faults?, trouble, abuse, voice, switchboard, reception, (?:head |main )?office, hq, headquarters, manager, engineer, technician,
  admin\\w*, sysop, pager, mobile, on[ -]call, escalation, emergency, kundendienst, kundenservice, storung\\w*, ansprechpartner\\w*, kontakt, vertrieb, fragen, ruckfragen, zentrale, assistance,
  standard, renseignements, soporte, assistenza`);
const IDENTIFIER =
  anyOf(`id, ids, ref\\w*, account, acct, circuit, order, serial, invoice, contract, ticket, zip\\w*, post(?:al)? ?code, plz, ip, dns, gateway ip, lat\\w*, lon\\w*, population, vat, reg\\w*,
  company, clli, ocn, asset, sku, timestamp, date, updated, kundennummer, auftrag\\w*, vertrag\\w*, siret, hrb, abn, iban`);
const FORMER = anyOf(
  `old(?:er)?, previous(?:ly)?, former(?:ly)?, was, replace[sd], prior, archived?, superseded, alte?, bisher\\w*, fruher\\w*, ancien\\w*, anterior`,
);
const DIAL_UP = anyOf(
  `dial\\w*, access, modems?, data, pop, backup, alternat\\w*, overflow, busy, instead, isdn, analog\\w*, v\\.? ?9[02], einwahl\\w*, zugang\\w*, acces\\w*, connexion`,
);

const NO_DIAL_UP = anyOf(
  `wi-?fi, wlan, wireless, hotspot, [asv]?dsl, broadband, ethernet, cable, fib(?:re|er), gprs, umts, [345]g, lte, vpn, leased line, t1, voip, sip, voice, (?:tele)?fax, telex`,
);

/** Words that only make sense beside an earlier list. */
const NOTICE =
  anyOf(`additions?, (?:new|additional|added|extra) (?:dial-?(?:up|in) )?(?:access )?(?:numbers|pops|locations|sites)(?! (?:are|will be) (?:added|marked|shown)), (?:numbers|pops) added, following (?:\\w+ ){1,5}added,
  changes? (?:only|since|notice|notification), (?:notice|list) of changes?, (?:number|pop) changes, supplement\\w*, addendum, amendment, in addition to, (?:other|remaining|existing) (?:numbers|pops) (?:are |remain |stay )+(?:unchanged|valid|in),
  partial list, nachtrag, erganzung, neue (?:einwahl\\w*|nummern), anderungsmitteilung, nouveaux numeros`);

const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";

/** No list of the ways to say that a line is of no use can be complete, but nearly all of them limit or deny something. */
const RESTRICTS =
  anyOf(`only, not, cannot, \\w+n't, never, except, instead, avoid, must, requires?, until, till, ends, ending, last day, restricted, reserved, barred, blocked, unusable, wrong, incorrect,
  reject\\w*, refus\\w*, fails?, failing, stopped, ended, sold, lab, internal, private, voice(?! ?(?:and|&|/)), help ?desk, (?<=^|[;,.:-] ?)(?:please )?use(?! (?:for|of|with|this|v|ppp)),
  seasonal, ${MONTH} ?(?:[-–]|to) ?${MONTH},
  nur, nicht, keine?, bis, ab (?:kw|dem|\\d)\\S*, statt, ausser, uniquement, seulement, pas(?![ -]de[ -]calais), sauf, jusqu\\S*, solo, solamente, hasta, excepto, alleen, niet, somente, nao, endast, inte, tylko`);
const MILD = anyOf(
  `(?:analog\\w*|modems?|v\\.? ?\\d\\d\\w*|\\d[\\d.]* ?k\\w*|local(?: calls?| rate)?|info\\w*|reference|ppp)[ -]only, (?:only|nur) (?:analog\\w*|v\\.? ?\\d\\d|\\d[\\d.]* ?k\\w*),
  (?:not|never|nicht|keine?) (?:been )?(?:busy|congested|affected|changed|required|needed|applicable|anderung\\w*|storung\\w*|besetzt), bis (?:zu )?\\d+ ?k\\w*, (?:front|back|head|east|west|north|south)[ -]end`,
  "g",
);

/** Words about a POP that take nothing from its callers, and a firm's address, whose town may have a POP too. */
const NO_HARM =
  anyOf(`upgrad\\w*, new(?:ly|est)?, added, welcome, now (?:supports?|offers?|has|have|live|open), capacity, faster, expanded, more (?:lines|ports|modems), v\\.? ?9[02], e\\.g, example, thanks?,
  ltd, limited, inc, llc, plc, gmbh, street, road, avenue, suite, p\\.?o\\.? box, \\w*strasse, registered, copyright, (?:head )?offices?, headquarter\\w*, based in, sitz, \\w+ time, neue?, erweitert, nouveaux?`);

const ONE_PAGE =
  /\b(?:page|seite) 1 (?:of|von|\/) (?:[2-9]|\d\d+)\b|^(?:\W*prev\w*\W*)?1\W+2\W+(?:\d+\W*)*(?:next\W*)?(?:last\W*)?$|^\W*(?:next(?: page)?|(?:show|load) more)\W*$|\b(?:has ?more|(?:is ?)?truncated): true|\bnext ?(?:page|cursor|token|url|link)*: (?!null|false|0|$)|\b(?:total ?pages|pages|page ?count|last ?page): (?:[2-9]|\d\d+)\b/;

/** What keeps words about a dead line from being simply true of it now. */
const QUALIFIED =
  anyOf(`will, to be, being, soon, until, till, from, after, when, if, unless, may, might, was, were, except, but, replace[sd], old, previous\\w*, former\\w*, isdn, modem, fax, weekends?, nights?,
  moved, fixed, resolved, repaired, restored, re-?opened, back, upgrad\\w*, no longer (?!in |availab|activ|used|work|answer|valid|operat|support|offer|exist)\\w+,
  closes, closing, ceases, ceasing, retires, retiring, wird, werden, ab, bis, zum, sera, seront, partir, jusqu\\w*, \\d\\d?[./-]\\d\\d?[./-]\\d\\d(?!\\d)`);

export function saysDead(text: string): boolean {
  const words = plainWords(text).replace(NOT_OF_A_LINE, " ");
  return DEAD.test(words) || NOT_OPEN.test(words) || NOT_FOR_CALLERS.test(words);
}

/** Whether the words say no more than that the line is dead now. A year counts as past only if it is before this one. */
export function saysPlainlyDead(text: string, today = ""): boolean {
  const words = plainWords(text);
  const isPast = (words.match(/(?<!\d)(?:19|20)\d\d(?!\d)/g) ?? []).every((year) => year < today.slice(0, 4));
  const hasOtherDate = !/(?:19|20)\d\d/.test(words) && /\d/.test(words);
  return saysDead(text) && isPast && !hasOtherDate && !QUALIFIED.test(words);
}

export function saysDigitalOnly(text: string): boolean {
  const words = plainWords(text);
  if (NO_MODEMS.test(words) || ONLY_DIGITAL.test(words)) return true;
  return (
    DIGITAL.test(words) &&
    !ANALOGUE.test(words) &&
    !ALSO.test(words) &&
    !/digital[a-z]* (?!call|line|access|dial|number)[a-z]/.test(words)
  );
}

export function saysCharged(text: string): boolean {
  return CHARGED.test(plainWords(text).replace(FREE, " "));
}

const tests =
  (pattern: RegExp) =>
  (text: string): boolean =>
    pattern.test(plainWords(text));

export const namesDigital = tests(DIGITAL);
export const namesAnalogue = tests(ANALOGUE);
export const namesSupport = tests(SUPPORT);
export const namesIdentifier = tests(IDENTIFIER);
export const namesFormer = tests(FORMER);
export const namesDialUp = tests(DIAL_UP);
export const namesOtherService = tests(NO_DIAL_UP);
export const saysNotice = tests(NOTICE);
export const saysOnePage = tests(ONE_PAGE);
export const saysNoHarm = tests(NO_HARM);

export function restricts(text: string): boolean {
  return RESTRICTS.test(plainWords(text).replace(MILD, " ").replace(FREE, " ").replace(NOT_OF_A_LINE, " "));
}

/** One quick look for what any of the tests of a line's meaning could find, since it is asked of every name and remark. */
const ANY_MEANING = new RegExp(
  [DEAD, NOT_OPEN, NOT_FOR_CALLERS, DIGITAL, NO_MODEMS, CHARGED, RESTRICTS].map(({ source }) => source).join("|"),
);
export const mayHaveMeaning = tests(ANY_MEANING);

const A_DATE =
  /\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?(?:st|nd|rd|th)? [a-z]{3,9},? \d{4}|[a-z]{3,9} \d\d?(?:st|nd|rd|th)?,? \d{4}/g;
const NOT_ITS_END = anyOf(
  "until, till, bis, jusqu\\w*, after, between, replace[sd], old, previous\\w*, former\\w*, isdn, modem, fax, temporar\\w*, re-?open\\w*",
);

/** The day from which the words say that a line is dead, if they name just one and it can be read in one way. */
export function closingDay(text: string): string | undefined {
  const words = plainWords(text);
  const [date, other] = words.match(A_DATE) ?? [];
  const day = date && !other && DEAD.test(words) && !NOT_OPEN.test(words) && !NOT_ITS_END.test(words) && readDate(date);
  return typeof day === "string" ? day : undefined;
}

/** Each date in the words, as written. */
export function datesIn(text: string): string[] {
  return plainWords(text).match(A_DATE) ?? [];
}

export const saysNotOpen = tests(NOT_OPEN);
export const saysOnlyDigital = tests(ONLY_DIGITAL);

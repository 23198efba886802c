export const MAX_FILE_BYTES = 32 * 1024 * 1024;
export const MAX_CARDS = 50_000;
export const MAX_PHOTO_BYTES = 1024 * 1024;
/** A contact's properties, as JSON. The photo is apart from them. */
export const MAX_PROPERTIES_BYTES = 512 * 1024;
/** A contact's lines, without the photo. A logo or a second photo of 1 MiB fits beside the most text. */
export const MAX_LINES_BYTES = 2 * 1024 * 1024;
export const MAX_LINES_IN_CARD = 10_000;
export const MAX_UID_LENGTH = 1000;

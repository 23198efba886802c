/** The sizes, flags and limits of MS-CAB's structures. */

export const SIGNATURE = [0x4d, 0x53, 0x43, 0x46];
export const VERSION = { major: 1, minor: 3 };

export const HEADER_BYTES = 36;
export const FOLDER_BYTES = 8;
export const FILE_BYTES = 16;
export const BLOCK_HEADER_BYTES = 8;

export const HAS_PREVIOUS = 1;
export const HAS_NEXT = 2;
export const HAS_RESERVE = 4;

/** Values of a file's folder index for a file that lies in several cabinets. */
export const FROM_PREVIOUS = 0xfffd;
export const TO_NEXT = 0xfffe;
export const FROM_PREVIOUS_TO_NEXT = 0xffff;

export const READ_ONLY_ATTRIBUTE = 0x01;
export const ARCHIVE_ATTRIBUTE = 0x20;
export const EXECUTE_ATTRIBUTE = 0x40;
export const UTF8_NAME_ATTRIBUTE = 0x80;

/** In the order of their numbers in the low four bits of `typeCompress`. */
export const METHODS = ["none", "mszip", "quantum", "lzx"] as const;

/** What one data block holds before compression. Only a folder's last block may hold less. */
export const BLOCK_SIZE = 32_768;
export const MAX_RESERVE = { header: 60_000, folder: 255, block: 255 };
export const MAX_FILES = 0xffff;
export const MAX_FOLDER_SIZE = 0x7fff8000;
/** The specification allows one byte more in a file's name, but extractors do not. */
export const MAX_NAME_BYTES = 255;

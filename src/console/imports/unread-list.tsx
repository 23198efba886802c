import type { VNode } from "preact";
import { placeOfUnread, summarizeUnread } from "../../api/unread-text.ts";
import type { Unread } from "../../formats/pop-list/leftovers/unread.ts";
import { capitalized } from "../text.ts";

export function UnreadList({ unread = [] }: { unread: Unread[] | undefined }): VNode | null {
  if (unread.length === 0) return null;
  return (
    <details>
      <summary>Not read: {summarizeUnread(unread)}</summary>
      <ul class="problems" tabIndex={unread.length > 3 ? 0 : undefined}>
        {unread.map((each) => (
          <li>
            <b>{capitalized(placeOfUnread(each))}</b> {each.text}
          </li>
        ))}
      </ul>
    </details>
  );
}

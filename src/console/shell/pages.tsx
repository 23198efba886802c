import type { VNode } from "preact";
import { Route, Router } from "preact-iso/router";
import { BookPage } from "../books/book-page.tsx";
import { BooksPage } from "../books/books-page.tsx";
import { ContactsPage } from "../contacts/contacts-page.tsx";
import { HOME, pathTo } from "../paths.ts";
import { AuditPage } from "../server/audit-page.tsx";
import { BackupPage } from "../server/backup-page.tsx";
import { ReferencePage } from "../server/reference-page.tsx";
import { TokensPage } from "../server/tokens-page.tsx";
import { useWorkspace, type Workspace } from "../state/workspace.ts";
import type { IconName } from "../ui/icon.tsx";
import { WebhooksPage } from "../webhooks/webhooks-page.tsx";
import { NotHere } from "./not-here.tsx";

export interface ServerPage {
  slug: string;
  title: string;
  icon: IconName;
  component(): VNode;
  isOpenTo(workspace: Workspace): boolean;
}

const toAdmins = ({ canEverywhere }: Workspace): boolean => canEverywhere("admin");

export const SERVER_PAGES: ServerPage[] = [
  { slug: "tokens", title: "Tokens", icon: "key", component: TokensPage, isOpenTo: toAdmins },
  { slug: "webhooks", title: "Webhooks", icon: "alert", component: WebhooksPage, isOpenTo: toAdmins },
  { slug: "audit", title: "Audit log", icon: "list", component: AuditPage, isOpenTo: ({ can }) => can("admin") },
  { slug: "backup", title: "Backup", icon: "archive", component: BackupPage, isOpenTo: toAdmins },
  { slug: "api", title: "API reference", icon: "code", component: ReferencePage, isOpenTo: () => true },
];

const Closed = (): VNode => (
  <NotHere title="Not for this token">Sign in with a token that has more rights to see this page.</NotHere>
);
const Missing = (): VNode => <NotHere title="No such page">Check the address.</NotHere>;

export function Pages(): VNode {
  const workspace = useWorkspace();
  return (
    <Router>
      <Route path={HOME} component={BooksPage} />
      <Route path={pathTo("books/:name/:tab?")} component={BookPage} />
      <Route path={pathTo("contacts/:id?")} component={workspace.canEverywhere("reader") ? ContactsPage : Closed} />
      {SERVER_PAGES.map(({ slug, component, isOpenTo }) => (
        <Route path={pathTo(slug)} component={isOpenTo(workspace) ? component : Closed} />
      ))}
      <Route default component={Missing} />
    </Router>
  );
}

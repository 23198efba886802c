import { Webhook } from "standardwebhooks";

export const CHAT_HOST = "chat.example.com";
export const CHAT_URL = `https://${CHAT_HOST}/hooks/chat-secret`;

/**
 * Adds a webhook whose receiver, one of `mockSites`, checks each signature with the specification's own library.
 * It answers `status`. `heard` lists the notices that it took, and `ids` the id of every attempt.
 */
export async function listen(server, sites) {
  const { id, secret } = await server.api("POST /webhooks", { body: { url: CHAT_URL } });
  const chat = { id, secret, status: 204, heard: [], ids: [] };
  sites[CHAT_HOST] = async (request) => {
    const notice = new Webhook(secret).verify(await request.text(), Object.fromEntries(request.headers));
    chat.ids.push(request.headers.get("webhook-id"));
    if (chat.status < 300) chat.heard.push(notice);
    return new Response(null, { status: chat.status, headers: { Location: "https://elsewhere.example.com/" } });
  };
  return chat;
}

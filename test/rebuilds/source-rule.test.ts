import { expect, test } from "vitest";
import { sourceFault } from "../../src/rebuilds/source-rule.ts";

test.each([
  ["https://carrier.example.com/pops.csv?key=1", ""],
  ["https://Carrier.Example.com.:443/", ""],
  ["https://user:password@carrier.example.com/", ""],
  ["https://bücher.example.com/", ""],
  ["https://10.example.com/", ""],
  ["http://127.0.0.1:8080/pops.csv", "127.0.0.1"],
  ["http://files:81/", "other.lan, FILES"],
  ["https://files.lan:8443/", "files.lan:1"],
  ["http://[::1]:8080/", "::1"],
  ["http://[::1]:8080/", "[::1]"],
])("%s is allowed with the hosts %j", (url, hosts) => {
  expect(sourceFault(url, hosts)).toBeUndefined();
});

test.each([
  ["http://carrier.example.com/", "", "needs HTTPS"],
  ["https://carrier.example.com:8443/", "", "standard port"],
  ["https://192.0.2.1/", "", "IP address"],
  ["https://2130706433/", "", "127.0.0.1 is an IP address"],
  ["https://0x7f.1./", "", "127.0.0.1 is an IP address"],
  ["https://[::ffff:10.0.0.1]/", "", "IP address"],
  ["https://localhost/", "", "private"],
  ["https://LOCALHOST./", "", "private"],
  ["https://feed.localhost/", "", "private"],
  ["https://files/", "", "private"],
  ["https://files.local/", "", "private"],
  ["https://files.example.internal/", "", "private"],
  ["https://router.home.arpa/", "", "private"],
  ["https://carrier.example.com@localhost/", "", "private"],
  ["http://sub.files.lan/", "files.lan", "private"],
  ["http://files.lan.example.com/", "files.lan", "needs HTTPS"],
  ["http://files.lan@other.lan/", "files.lan", "private"],
  ["ftp://files.lan/", "files.lan", "starts with https://"],
  ["file:///pops.csv", ",", "starts with https://"],
  ["carrier.example.com/pops.csv", "", "starts with https://"],
  ["", "", "starts with https://"],
])("%s is refused with the hosts %j", (url, hosts, reason) => {
  expect(sourceFault(url, hosts)).toContain(reason);
});

test("an IP address is to get a name, since listing it cannot help on Cloudflare", () => {
  expect(sourceFault("https://192.0.2.1/")).toMatch(/Give the host a name.*Cloudflare cannot.*Under `dialbook serve`/);
});

test("a refusal repeats no credentials, path or query", () => {
  expect(sourceFault("http://secret:secret@carrier.example.com/secret?secret")).not.toContain("secret");
});

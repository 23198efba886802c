// The part of the runtime's module that Dialbook uses. Its full types would clash with the DOM's, which the console needs.
declare module "cloudflare:workers" {
  export class DurableObject<Env> {
    protected ctx: import("@cloudflare/workers-types").DurableObjectState;
    protected env: Env;
  }
}

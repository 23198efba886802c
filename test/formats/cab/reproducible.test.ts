import { testReproducibleBytes } from "./reproducible.ts";

testReproducibleBytes();

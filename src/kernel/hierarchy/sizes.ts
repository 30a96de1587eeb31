/* The numbers that the host gives an instance of the hierarchy's kernel. */
import type { Int } from "./machine.js";

/** 0 if every arc has a reverse of the same weight, so that one weight serves both ways. Otherwise 1. */
export declare const directed: Int;
